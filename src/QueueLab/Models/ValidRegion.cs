namespace QueueLab;

/// <summary>The values of its parameters that a model can take, and at which a measure has a finite value.</summary>
internal static class ValidRegion
{
    // A range is searched in so many steps for one valid value, and then to a billionth for the edges.
    private const int CoarseSteps = 64;
    private const long FineSteps = 1 << 30;

    // A load that is measured is known to a percent or so, and each look near its edge costs a long trial run.
    private const long MeasuredSteps = 1 << 8;

    // A judgement: a count that moves the servers by a half or a tenth is valid only at every so many numbers.
    private const int MostWholeStep = 12;

    extension(Model model)
    {
        /// <summary>The model at other values; null if it refuses them, or a measure has no finite value there.</summary>
        public Model? ValidAt(ParameterValues values, params IEnumerable<Measure> measures) =>
            Move(model, values, measures).Model;

        /// <summary>The reason why <see cref="ValidAt"/> gives null; null if it does not.</summary>
        public string? WhyNotAt(ParameterValues values, params IEnumerable<Measure> measures) =>
            Move(model, values, measures).Reason;

        /// <summary>A share in a corner cannot move a little either, but nor can it move by a whole number.</summary>
        public bool TakesOnlyWhole(Parameter parameter)
        {
            var near = new Neighbourhood(model, [], parameter);
            bool CanMoveBy(int step) => near.Allows(near.Value + step) || near.Allows(near.Value - step);
            return near.IsWhole && Enumerable.Range(1, MostWholeStep).Any(CanMoveBy);
        }

        /// <summary>Refuses a parameter that is in neither the model nor any of the measures.</summary>
        public void RequireUsesEither(Parameter parameter, params IEnumerable<Measure> measures)
        {
            if (!measures.Any(measure => measure.Term.Parameters.Contains(parameter)))
            {
                model.RequireUses(parameter);
            }
        }

        /// <summary>The part of a range that is valid, which is taken to be in one piece; null if none is found.</summary>
        public (double From, double To)? ValidPart(
            Parameter parameter, double from, double to, params IEnumerable<Measure> measures)
        {
            var isValid = Validity(model, parameter, measures);
            double[] tries = [Math.Clamp(model.Values[parameter], from, to), from, to, .. Spread(from, to)[1..^1]];
            double inside = tries.FirstOrDefault(isValid, double.NaN);
            Load LoadInside() => model.WithValues(model.Values.With(parameter, inside)).Profile.Load;
            long Steps() => LoadInside().IsMeasured ? MeasuredSteps : FineSteps;
            double EdgeToward(double end) => isValid(end) ? end : Edge(isValid, inside, end, Steps());
            return double.IsNaN(inside) ? null : (EdgeToward(from), EdgeToward(to));
        }

        /// <summary>The same among the whole numbers, between two of them.</summary>
        public (double From, double To)? ValidWholes(
            Parameter parameter, double from, double to, params IEnumerable<Measure> measures)
        {
            var isValid = Validity(model, parameter, measures);
            var tries = Spread(from, to).Prepend(model.Values[parameter]).Select(value => Math.Round(value));
            double inside = tries.Where(value => value >= from && value <= to).FirstOrDefault(isValid, double.NaN);
            double EdgeToward(double end) => end == inside ? end : Edge(isValid, inside, end, (long)Math.Abs(end - inside));
            return double.IsNaN(inside) ? null : (EdgeToward(from), EdgeToward(to));
        }
    }

    private static (Model? Model, string? Reason) Move(
        Model model, ParameterValues values, IEnumerable<Measure> measures)
    {
        try
        {
            var moved = model.WithValues(values);
            var profile = moved.Profile;
            if (profile.HidesInputs)
            {
                // Only a law that is bound says whether it takes the values.
                _ = moved.BindLaws();
            }

            string? reason = measures.Select(profile.WhyNot).FirstOrDefault(found => found is not null);
            return (reason is null ? moved : null, reason);
        }
        catch (Exception refusal) when (Refusal.Is(refusal))
        {
            return (null, refusal.Message);
        }
    }

    private static Func<double, bool> Validity(Model model, Parameter parameter, IEnumerable<Measure> measures) =>
        value => model.ValidAt(model.Values.With(parameter, value), measures) is not null;

    private static double[] Spread(double from, double to) =>
        [.. Enumerable.Range(0, CoarseSteps + 1).Select(i => from + (to - from) * i / CoarseSteps)];

    /// <summary>The last valid value on the way from a valid one to another, in so many equal steps.</summary>
    private static double Edge(Func<double, bool> isValid, double inside, double end, long steps)
    {
        double At(long step) => inside + (end - inside) / steps * step;
        return At(Bisection.First(step => !isValid(At(step + 1)), steps));
    }
}
