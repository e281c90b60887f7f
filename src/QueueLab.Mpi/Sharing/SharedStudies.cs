using System.Diagnostics;

namespace QueueLab;

/// <summary>
/// Shares whole studies, such as repeats, resamples and cells. They are dealt round teams of ranks: of one rank each where
/// there are enough studies, and otherwise of several, who share their study's blocks. A result cannot be sent, since it
/// holds code. So a team logs its reports, and every other rank replays the study from those.
/// </summary>
/// <param name="ranks">All.</param>
/// <param name="threads">This rank's.</param>
/// <param name="mostThreads">The same number on all ranks.</param>
/// <param name="study">Runs the one with a number.</param>
internal sealed class SharedStudies(ICommunicator ranks, int threads, int mostThreads, Action<int, IBlockExecutor> study)
{
    // Judgements. Each wave ends with some ranks idle, so it should be long. But its logs are all in memory at once, and a
    // cancellation waits for their replay. The first has one study for each thread, and shows what those come to.
    private const double BytesPerWave = 2e8;
    private const double SecondsOfReplay = 2;
    private const int MostStudiesPerThread = 256;

    private int studiesPerThread = 1;

    /// <summary>The studies before the next exchange.</summary>
    public int WaveSize => studiesPerThread * mostThreads * ranks.Size;

    /// <summary>Runs one wave, and says whether any rank asked to stop.</summary>
    public bool Run(int[] wave, int ofAll, CancellationToken asked)
    {
        var agenda = new Agenda(FormattableString.Invariant($"runs {ofAll} parts, and is at {wave[0] + 1} to {wave[^1] + 1}"));
        int teams = Math.Min(wave.Length, ranks.Size);
        int ownTeam = ranks.Rank % teams;
        int[] own = [.. wave.Where((_, place) => place % teams == ownTeam)];
        using var team = teams < ranks.Size ? Team(agenda, ownTeam) : null;
        using var meeting = new Meeting(ranks, agenda, asked);
        StudyLog?[] Work()
        {
            StudyLog?[] logs = team is { Size: > 1 } ? [RunTogether(team, own[0], meeting.Halt)] : RunAlone(own, meeting.Halt);

            // A team's first rank speaks for it.
            return ranks.Rank < teams ? logs : [];
        }

        var parts = meeting.Hold(Work, threads);
        using var replaying = new Meeting(ranks, agenda, asked);
        double seconds = replaying.Hold(() => ReplayOthers(wave, parts[..teams], ownTeam, replaying.Halt), threads).Max();
        double room = Math.Min(BytesPerWave / meeting.Bytes, SecondsOfReplay / seconds);
        studiesPerThread = (int)Math.Clamp(room * wave.Length / mostThreads / ranks.Size, 1, MostStudiesPerThread);
        return meeting.WasCancelled || replaying.WasCancelled;
    }

    /// <summary>Gives the seconds that it took. It cannot be cut short, since all ranks must have the same results.</summary>
    private double ReplayOthers(int[] wave, StudyLog?[][] byTeam, int ownTeam, CancellationToken halt)
    {
        long start = Stopwatch.GetTimestamp();
        int teams = byTeam.Length;
        void Replay(int place, IBlockExecutor _)
        {
            if (byTeam[place % teams][place / teams] is { } log)
            {
                using var replay = new Replay(log, owner: place % teams, ranks.Rank, halt);
                study(wave[place], replay);
            }
        }

        int[] others = [.. Enumerable.Range(0, wave.Length).Where(place => place % teams != ownTeam)];
        new ThreadExecutor(threads).RunEach(others, Replay, CancellationToken.None);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>A split waits for all ranks and tells nothing, so they agree first.</summary>
    private ICommunicator Team(Agenda agenda, int number)
    {
        Meeting.Agree(ranks, new($"{agenda.Text}, in teams"));
        return ranks.Split(number);
    }

    /// <summary>A study that a cancellation kept from starting has no log.</summary>
    private StudyLog?[] RunAlone(int[] numbers, CancellationToken halt)
    {
        var logs = new StudyLog?[numbers.Length];
        new ThreadExecutor(threads).RunEach(
            [.. Enumerable.Range(0, numbers.Length)], (place, inner) => logs[place] = Log(numbers[place], inner, halt), halt);
        return logs;
    }

    private StudyLog RunTogether(ICommunicator team, int number, CancellationToken halt) =>
        ClusterExecutor.Conduct(team, threads, mostThreads, inner => Log(number, inner, halt));

    private StudyLog Log(int number, IBlockExecutor inner, CancellationToken halt)
    {
        using var recording = new Recording(inner, ranks.Rank, halt) { MakesSpotCheck = number == 0 };
        study(number, recording);
        return recording.Log;
    }
}
