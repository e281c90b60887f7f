namespace QueueLab;

/// <summary>A probability law with numbers for its arguments. One definition serves the engines and the formulas.</summary>
internal abstract record Law
{
    public abstract double Mean { get; }

    /// <summary>The squared coefficient of variation: the variance over the squared mean.</summary>
    public abstract double Scv { get; }

    /// <summary>Moments of this order and above are infinite.</summary>
    public virtual double TailIndex => double.PositiveInfinity;

    public virtual bool IsExponential => false;

    /// <summary>Whether it takes whole numbers only, as a batch's size must.</summary>
    public virtual bool IsWhole => false;

    /// <summary>The value exceeded with a given probability.</summary>
    public abstract double UpperQuantile(double tail);

    /// <summary>E[(X / mean)^order], which has no unit.</summary>
    public abstract double RelativeMoment(int order);

    /// <summary>Draws from the law, times a factor.</summary>
    public abstract Sampler Sampler(double factor = 1);

    /// <summary>ln E[exp(-sX)], accurate also where the transform is near 0 or 1.</summary>
    public abstract double LogLaplace(double s);

    /// <summary>The transform of a law that can take the expectation of any function.</summary>
    protected static double LogLaplace(double s, Func<Func<double, double>, double> expectation)
    {
        double belowOne = expectation(x => NearOne.Expm1(-s * x));
        return belowOne > -0.5 ? NearOne.Log1p(belowOne) : Math.Log(expectation(x => Math.Exp(-s * x)));
    }
}
