namespace QueueLab;

internal sealed class RoundRobin : Picker
{
    private int turn;

    public override bool IsAtRest => turn == 0;

    public override int Next(int open)
    {
        int picked = turn < open ? turn : 0;
        turn = picked + 1 < open ? picked + 1 : 0;
        return picked;
    }

    public override void Restart() => turn = 0;

    public override void CopyFrom(Picker other) => turn = ((RoundRobin)other).turn;
}
