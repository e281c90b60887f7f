namespace QueueLab;

internal sealed class LogSource(NetworkRun run, int index, ReplayedLog log) : SourceRun(run, index)
{
    private int next;

    public override void Restart()
    {
        next = 0;
        Row = null;
        ExpectNext();
    }

    public override void CopyFrom(SourceRun other) => next = ((LogSource)other).next;

    public override void Fire(int token)
    {
        Row = log.Rows[next];
        Run.Enter(this, Station, Class, log.Services?[next]);
        next++;
        ExpectNext();
    }

    private void ExpectNext()
    {
        if (next < log.Times.Length)
        {
            Expect(log.Times[next]);
        }
    }
}
