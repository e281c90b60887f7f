namespace QueueLab;

/// <summary>A number, a <see cref="Parameter"/>, or arithmetic on them. Wherever a model takes a number, it takes a quantity.</summary>
public abstract class Quantity : Displayable
{
    private protected Quantity()
    {
    }

    internal IEnumerable<Parameter> Parameters => Uses;

    /// <summary>Every use of a parameter. It is kept ready, since custom models build laws inside their loops.</summary>
    internal abstract Parameter[] Uses { get; }

    internal bool IsArithmetic => this is Arithmetic;

    /// <summary>Makes a fixed number a quantity.</summary>
    public static implicit operator Quantity(double value) => new FixedQuantity(value);

    /// <summary>The sum of two quantities.</summary>
    public static Quantity operator +(Quantity left, Quantity right) => new Arithmetic(left, '+', right);

    /// <summary>The difference of two quantities.</summary>
    public static Quantity operator -(Quantity left, Quantity right) => new Arithmetic(left, '-', right);

    /// <summary>The product of two quantities.</summary>
    public static Quantity operator *(Quantity left, Quantity right) => new Arithmetic(left, '*', right);

    /// <summary>The quotient of two quantities.</summary>
    public static Quantity operator /(Quantity left, Quantity right) => new Arithmetic(left, '/', right);

    /// <summary>A quantity with its sign changed.</summary>
    public static Quantity operator -(Quantity quantity) => -1 * quantity;

    internal abstract double Evaluate(ParameterValues values);

    /// <summary>The derivative, itself a quantity, so that second derivatives come by asking twice.</summary>
    internal abstract Quantity Derivative(Parameter parameter);

    /// <summary>The quantity as it was written, such as <c>2 * rate</c>.</summary>
    internal abstract string Formula();

    /// <summary>The value with its formula, such as <c>1.6 (2 * rate)</c>.</summary>
    internal string Show(ParameterValues values) =>
        Parameters.Any() ? $"{Digits.Of(Evaluate(values))} ({Formula()})" : Digits.Of(Evaluate(values));

    internal override View Describe() => new(Parameters.Any() ? $"{Formula()} = {Digits.Of(Evaluate(ParameterValues.Defaults))}" : Formula());

    private sealed class FixedQuantity(double value) : Quantity
    {
        internal override Parameter[] Uses => [];

        public override bool Equals(object? obj) => obj is FixedQuantity other && other.Evaluate(ParameterValues.Defaults).Equals(value);

        public override int GetHashCode() => value.GetHashCode();

        internal override double Evaluate(ParameterValues values) => value;

        internal override Quantity Derivative(Parameter parameter) => 0;

        internal override string Formula() => Digits.Of(value);
    }

    private sealed class Arithmetic(Quantity left, char symbol, Quantity right) : Quantity
    {
        private readonly Quantity left = Require.NotNull(left);
        private readonly Quantity right = Require.NotNull(right);

        internal override Parameter[] Uses { get; } = Parameter.Join(left.Uses, right.Uses);

        private (Quantity, char, Quantity) Parts => (left, symbol, right);

        public override bool Equals(object? obj) => obj is Arithmetic other && other.Parts.Equals(Parts);

        public override int GetHashCode() => Parts.GetHashCode();

        internal override double Evaluate(ParameterValues values) => symbol switch
        {
            '+' => left.Evaluate(values) + right.Evaluate(values),
            '-' => left.Evaluate(values) - right.Evaluate(values),
            '*' => left.Evaluate(values) * right.Evaluate(values),
            _ => left.Evaluate(values) / right.Evaluate(values),
        };

        internal override Quantity Derivative(Parameter parameter) => symbol switch
        {
            '+' => left.Derivative(parameter) + right.Derivative(parameter),
            '-' => left.Derivative(parameter) - right.Derivative(parameter),
            '*' => left.Derivative(parameter) * right + left * right.Derivative(parameter),
            _ => (left.Derivative(parameter) - this * right.Derivative(parameter)) / right,
        };

        internal override string Formula() => $"{Operand(left)} {symbol} {Operand(right)}";

        private static string Operand(Quantity quantity) => quantity.IsArithmetic ? $"({quantity.Formula()})" : quantity.Formula();
    }
}
