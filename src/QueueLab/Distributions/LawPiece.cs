namespace QueueLab;

/// <summary>Some of a law's probability: an atom, or a stretch whose density goes as exp(-Rate × x).</summary>
/// <param name="From">Its least value.</param>
/// <param name="To">Its greatest, which may be infinite.</param>
/// <param name="Chance">Its probability.</param>
/// <param name="Rate">Of either sign.</param>
internal readonly record struct LawPiece(double From, double To, double Chance, double Rate)
{
    // Pieces end where -ln P(X > x) is the first of these, and then grows by the factor, up to the last. The chords are
    // then off by some 3e-5 of a value.
    private const double LeastDepth = 1e-9;
    private const double DepthGrowth = 1 + 1 / 64.0;
    private const double GreatestDepth = 680;

    // Pieces whose mean is further than this share from the law's do not describe it.
    private const double MostCorrection = 1e-3;

    // Below this product of its rate and width, a piece is flat.
    private const double Flat = 1e-7;

    public bool IsAtom => To == From;

    public double Mean => From + MeanExcess;

    private double Width => To - From;

    private bool IsFlat => Math.Abs(Rate * Width) < Flat;

    private double MeanExcess
    {
        get
        {
            if (double.IsInfinity(To))
            {
                return 1 / Rate;
            }

            return IsFlat ? Width / 2 : 1 / Rate - Width / NearOne.Expm1(Rate * Width);
        }
    }

    public static LawPiece Atom(double value, double chance) => new(value, value, chance, Rate: 0);

    public static LawPiece[][]? Changed(LawPiece[][]? parts, Converter<LawPiece, LawPiece> change) =>
        parts is null ? null : Array.ConvertAll(parts, pieces => Array.ConvertAll(pieces, change));

    /// <summary>
    /// A continuous law with its hazard held constant between its quantiles; null if that will not do.
    /// </summary>
    public static LawPiece[][]? FromQuantiles(Law law)
    {
        List<LawPiece> pieces = [];
        double from = law.UpperQuantile(1);
        double depthAtFrom = 0;
        for (double depth = LeastDepth; depth < GreatestDepth; depth *= DepthGrowth)
        {
            double to = Math.Max(from, law.UpperQuantile(Math.Exp(-depth)));
            if (!double.IsFinite(to))
            {
                return null;
            }

            double chance = -Math.Exp(-depthAtFrom) * NearOne.Expm1(depthAtFrom - depth);
            pieces.Add(to > from ? new(from, to, chance, (depth - depthAtFrom) / (to - from)) : Atom(to, chance));
            from = to;
            depthAtFrom = depth;
        }

        // Near saturation a queue magnifies an error in the mean, so that is made exact.
        double correction = law.Mean / pieces.Sum(piece => piece.Chance * piece.Mean);
        return Math.Abs(correction - 1) < MostCorrection
            ? [[.. pieces.Select(piece => piece.Scaled(correction))]]
            : null;
    }

    public LawPiece Scaled(double factor) => new(factor * From, factor * To, Chance, Rate / factor);

    public LawPiece Shifted(double by) => this with { From = Math.Max(0, From + by), To = Math.Max(0, To + by) };

    /// <summary>ln E[exp(θX); X in the piece], which may be infinite.</summary>
    public double LogMoment(double theta)
    {
        double atFrom = Math.Log(Chance) + theta * From;
        return IsAtom ? atFrom : atFrom + Math.Log((this with { Rate = Rate - theta }).Area() / Area());
    }

    /// <summary>The share of its chance that lies above a value within it.</summary>
    public double ShareAbove(double value) =>
        Math.Exp(-Rate * (value - From)) * (this with { From = value }).Area() / Area();

    /// <summary>The value above which a share of its chance lies.</summary>
    public double UpperQuantile(double share)
    {
        if (IsFlat)
        {
            return To - share * Width;
        }

        double atEnd = Math.Exp(-Rate * Width);
        return Math.Clamp(From - Math.Log(atEnd + share * (1 - atEnd)) / Rate, From, To);
    }

    /// <summary>The integral of exp(-Rate × (x - From)) over it.</summary>
    private double Area()
    {
        if (double.IsInfinity(To))
        {
            return Rate > 0 ? 1 / Rate : double.PositiveInfinity;
        }

        return IsFlat ? Width : -NearOne.Expm1(-Rate * Width) / Rate;
    }
}
