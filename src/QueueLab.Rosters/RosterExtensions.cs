namespace QueueLab;

/// <summary>Shifts for the study of staff.</summary>
public static class RosterExtensions
{
    /// <summary>
    /// Asks for the cheapest roster: how many people to put on each shift, so that the conditions hold in every
    /// interval. A pool that has no shift keeps its own servers.
    /// </summary>
    /// <param name="study">From <c>Staff</c>.</param>
    /// <param name="shifts">Those to choose from, up to 5,000. A later call adds more.</param>
    public static StaffStudy Shifts(this StaffStudy study, params IEnumerable<Shift> shifts) =>
        Require.NotNull(study).WithShifts(shifts, OrToolsSolver.Solve);
}
