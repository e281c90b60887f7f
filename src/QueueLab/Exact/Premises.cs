namespace QueueLab;

/// <summary>The conditions that formulas rest on.</summary>
internal static class Premises
{
    extension(QueueTraffic traffic)
    {
        /// <summary>The only station, if there is one and nobody comes back to it.</summary>
        public StationLoad? Lone => traffic.Stations is [var only] && !traffic.System.HasRoutes ? only : null;

        /// <summary>Whether all come one by one, in Poisson streams of constant rate.</summary>
        public bool IsPoisson => traffic.System.Sources.All(source =>
            source.Arrivals is null or Renewals { Gaps.IsExponential: true, Rate: null or { IsConstant: true }, Batch: null });

        /// <summary>Whether it is in steady state, and every arrival is served in the end without being held back.</summary>
        public bool IsLossless =>
            !traffic.Ends && traffic.Stations.All(at => at.Station is { Room: null, Balking: null } && at.Patiences.All(law => law is null));

        /// <summary>Whether no route depends on the state of the queues.</summary>
        public bool RoutesBlindly => traffic.System.Routes.All(byClass => byClass.All(hops => hops.All(hop => hop.Targets.Length == 1)));
    }

    extension(StationLoad at)
    {
        /// <summary>The patience of each class that comes here.</summary>
        public IEnumerable<Law?> Patiences => at.Station.Patience.Where((_, k) => at.Rates[k] > 0);

        /// <summary>A class's part of the station's work.</summary>
        public double WorkOf(int @class) => at.Rates[@class] > 0 ? at.Rates[@class] * at.Station.Service[@class]!.Mean : 0;

        /// <summary>The work of the classes that outrank one.</summary>
        public double WorkAbove(int @class) =>
            Enumerable.Range(0, at.Rates.Length).Where(k => at.Station.Priority[k] < at.Station.Priority[@class]).Sum(k => at.WorkOf(k));
    }

    extension(Discipline rule)
    {
        /// <summary>Whether it never interrupts, and looks at neither class nor size.</summary>
        public bool IsImpartial => rule == Discipline.FirstCome || rule == Discipline.LastCome || rule == Discipline.Random;
    }

    /// <summary>Whether they are all one exponential law, but for rounding.</summary>
    public static bool AreOneExponential(IEnumerable<Law?> laws) =>
        laws.All(law => law is { IsExponential: true } && Math.Abs(law.Mean / laws.First()!.Mean - 1) < 1e-14);
}
