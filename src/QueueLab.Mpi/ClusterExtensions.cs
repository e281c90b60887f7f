namespace QueueLab;

/// <summary>Puts studies on a <see cref="Cluster"/>.</summary>
public static class ClusterExtensions
{
    /// <summary>
    /// Shares the study among the ranks of a cluster. Every rank must call <c>Run</c> or <c>Repeat</c> on the same
    /// study, and each gets the whole result, with the bits that one machine would give.
    /// </summary>
    /// <param name="study">Any study.</param>
    /// <param name="cluster">From <see cref="Cluster.Join()"/>.</param>
    public static TStudy On<TStudy, TResult>(this Study<TStudy, TResult> study, Cluster cluster)
        where TStudy : Study<TStudy, TResult>
        where TResult : StudyResult => Require.NotNull(study).OnMachines(Require.NotNull(cluster));
}
