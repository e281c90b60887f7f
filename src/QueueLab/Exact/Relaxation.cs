namespace QueueLab;

/// <summary>How long a queue takes to forget that it started empty.</summary>
public static class Relaxation
{
    /// <summary>
    /// Abate and Whitt's approximation to the time, in mean service times, at which the mean number in an M/M/1 queue that starts empty
    /// reaches a share of its steady-state value. For other queues it is a rough guide.
    /// </summary>
    /// <param name="load">The arrival rate over the service rate; above 0 and below 1.</param>
    /// <param name="share">Above 0 and below 1. The approximation is meant for 0.95 and more, and gives 0 for a small share.</param>
    public static double WarmUpTime(double load, double share = 0.99)
    {
        Require.That(load is > 0 and < 1, load, nameof(load), "Give a load above 0 and below 1, at which the queue has a steady state.");
        Require.That(share is > 0 and < 1, share, nameof(share), "Give a fraction above 0 and below 1, such as 0.99.");
        double c = (2 + load + Math.Sqrt(load * load + 4 * load)) / 4;
        return Math.Max(0, -2 * c * Math.Log((1 - share) * (1 + 2 * c)) / ((1 - load) * (1 - load)));
    }
}
