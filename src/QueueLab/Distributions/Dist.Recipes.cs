namespace QueueLab;

public sealed partial class Dist
{
    /// <summary>How a law was written, from which it can be made at any parameter values.</summary>
    private abstract class Recipe
    {
        public abstract Parameter[] Uses();

        public abstract Law Bind(ParameterValues values);

        public abstract string Show(ParameterValues values);
    }

    private sealed class Family(string name, Func<ReadOnlySpan<double>, Law> create, (string Name, Quantity Value)[] arguments) : Recipe
    {
        private const int MostArguments = 4;

        public override Parameter[] Uses()
        {
            Parameter[] uses = [];
            foreach (var (argument, value) in arguments)
            {
                uses = Parameter.Join(uses, Require.NotNull(value, argument).Uses);
            }

            return uses;
        }

        public override Law Bind(ParameterValues values)
        {
            Span<double> numbers = stackalloc double[MostArguments];
            for (int i = 0; i < arguments.Length; i++)
            {
                numbers[i] = arguments[i].Value.Evaluate(values);
            }

            return create(numbers);
        }

        public Quantity Argument(string argument) => arguments.Single(given => given.Name == argument).Value;

        public override string Show(ParameterValues values) => arguments.Length == 0
            ? name
            : $"{name}({string.Join(", ", arguments.Select(argument => $"{argument.Name}: {argument.Value.Show(values)}"))})";
    }

    private sealed class Shifted(Dist law, Quantity by) : Recipe
    {
        public override Parameter[] Uses() => Parameter.Join(law.parameters, by.Uses);

        public override Law Bind(ParameterValues values) => new ShiftedLaw(law.Bind(values), by.Evaluate(values));

        public override string Show(ParameterValues values) => $"{law.Show(values)} shifted by {by.Show(values)}";
    }

    private sealed class Summed(Dist left, Dist right) : Recipe
    {
        public override Parameter[] Uses() => Parameter.Join(left.parameters, right.parameters);

        public override Law Bind(ParameterValues values) => SumLaw.Of(left.Bind(values), right.Bind(values));

        public override string Show(ParameterValues values) => $"{left.Show(values)} + {right.Show(values)}";
    }

    private sealed class Listed(Quantity[] points, Quantity[] probabilities) : Recipe
    {
        public override Parameter[] Uses() =>
        [
            .. points.SelectMany(value => Require.NotNull(value).Uses),
            .. probabilities.SelectMany(probability => Require.NotNull(probability).Uses),
        ];

        public override Law Bind(ParameterValues values) => DiscreteLaw.Checked(
            points.Select(point => point.Evaluate(values)), probabilities.Select(chance => chance.Evaluate(values)));

        public override string Show(ParameterValues values)
        {
            var pairs = probabilities.Zip(points, (chance, point) => $"{chance.Show(values)} of {point.Show(values)}");
            return $"Discrete({string.Join(", ", pairs)})";
        }
    }

    private sealed class Mixed((Quantity Weight, Dist Law)[] parts) : Recipe
    {
        public override Parameter[] Uses() =>
            [.. parts.SelectMany(part => Parameter.Join(Require.NotNull(part.Weight, "weight").Uses, Require.NotNull(part.Law, "law").parameters))];

        public override Law Bind(ParameterValues values) =>
            new MixtureLaw(Array.ConvertAll(parts, part => (part.Weight.Evaluate(values), part.Law.Bind(values))));

        public override string Show(ParameterValues values) =>
            $"Mixture({string.Join(", ", parts.Select(part => $"{part.Weight.Show(values)} of {part.Law.Show(values)}"))})";
    }
}
