namespace QueueLab;

/// <summary>Erlang's (1917) formulas, by a recurrence that cannot overflow as factorials do.</summary>
internal static class Erlang
{
    /// <summary>The share who are lost in M/G/c/c.</summary>
    public static double B(int servers, double work)
    {
        double blocked = 1;
        for (int n = 1; n <= servers; n++)
        {
            blocked = work * blocked / (n + work * blocked);
        }

        return blocked;
    }

    /// <summary>The share who wait in M/M/c.</summary>
    public static double C(int servers, double work)
    {
        double blocked = B(servers, work);
        return blocked / (1 - work / servers * (1 - blocked));
    }

    /// <summary>The mean number waiting in M/M/c.</summary>
    public static double Waiting(int servers, double work) => C(servers, work) * work / (servers - work);
}
