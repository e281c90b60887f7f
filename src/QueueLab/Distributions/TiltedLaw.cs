namespace QueueLab;

/// <summary>A law with its density multiplied by exp(θx). With θ at 0 it is the law itself.</summary>
internal sealed class TiltedLaw
{
    private readonly Part[] parts;

    /// <param name="pieces">From <see cref="Law.Pieces"/>.</param>
    /// <param name="theta">One at which <see cref="LogMomentOf"/> is finite.</param>
    public TiltedLaw(LawPiece[][] pieces, double theta)
    {
        Theta = theta;
        LogMoment = LogMomentOf(pieces, theta);
        LawPiece Tilt(LawPiece piece) =>
            piece with { Chance = Math.Exp(piece.LogMoment(theta) - LogMoment), Rate = piece.Rate - theta };

        parts = Array.ConvertAll(LawPiece.Changed(pieces, Tilt)!, tilted => new Part(tilted));
    }

    public double Theta { get; }

    /// <summary>ln E[exp(θX)] under the law itself.</summary>
    public double LogMoment { get; }

    public double Mean => AllPieces.Sum(piece => piece.Chance * piece.Mean);

    /// <summary>About the mean of what is left of a draw at a random instant.</summary>
    public double MeanResidual
    {
        get
        {
            // A piece that has an end is narrow, and one that has none is exponential.
            static double Square(LawPiece piece) =>
                piece.Mean * piece.Mean + (double.IsInfinity(piece.To) ? 1 / (piece.Rate * piece.Rate) : 0);

            return AllPieces.Sum(piece => piece.Chance * Square(piece)) / (2 * Mean);
        }
    }

    private IEnumerable<LawPiece> AllPieces => parts.SelectMany(part => part.Pieces).Where(piece => piece.Chance > 0);

    /// <summary>ln E[exp(θX)], which may be infinite.</summary>
    public static double LogMomentOf(LawPiece[][] pieces, double theta)
    {
        double[] logs = [.. pieces.SelectMany(part => part).Select(piece => piece.LogMoment(theta))];
        double greatest = logs.Max();
        return double.IsFinite(greatest) ? greatest + Math.Log(logs.Sum(log => Math.Exp(log - greatest))) : greatest;
    }

    /// <summary>The logarithm of a draw's density under the law itself, over that under this.</summary>
    public double LogRatio(double drawn) => LogMoment - Theta * drawn;

    public double Survival(double x)
    {
        double sum = 0;
        foreach (var part in parts)
        {
            sum += part.Survival(x);
        }

        return sum;
    }

    /// <summary>One variate from one uniform number, given that it exceeds a value that it can exceed.</summary>
    public double DrawAbove(double least, double tail)
    {
        double left = tail * Survival(least);
        for (int i = 0; i < parts.Length - 1; i++)
        {
            double beyond = parts[i].Survival(least);
            if (left < beyond)
            {
                return parts[i].UpperQuantile(left);
            }

            left -= beyond;
        }

        return parts[^1].UpperQuantile(left);
    }

    public Sampler Sampler() => parts switch
    {
        [{ Pieces: [{ IsAtom: true } atom] }] => new ConstantSampler(atom.From),
        [{ Pieces: [{ From: 0, To: double.PositiveInfinity } piece] }] => new ExponentialSampler(1 / piece.Rate),
        _ => new DirectSampler(tail => DrawAbove(double.NegativeInfinity, tail), factor: 1),
    };

    /// <summary>Ascending pieces that do not overlap.</summary>
    private sealed class Part
    {
        private readonly double[] ends;

        // The chance of the last so many pieces. Summing from the top keeps a far tail's digits.
        private readonly double[] tails;

        public Part(LawPiece[] pieces)
        {
            Pieces = pieces;
            ends = Array.ConvertAll(pieces, piece => piece.To);
            tails = new double[pieces.Length + 1];
            for (int count = 1; count < tails.Length; count++)
            {
                tails[count] = tails[count - 1] + pieces[^count].Chance;
            }
        }

        public LawPiece[] Pieces { get; }

        public double Survival(double x)
        {
            if (x < Pieces[0].From)
            {
                return tails[^1];
            }

            int reaching = Pieces.Length - Grid.CountAtMost(ends, x);
            if (reaching == 0)
            {
                return 0;
            }

            var piece = Pieces[^reaching];
            return x <= piece.From ? tails[reaching] : tails[reaching - 1] + piece.Chance * piece.ShareAbove(x);
        }

        /// <summary>The value above which it has some chance.</summary>
        public double UpperQuantile(double chance)
        {
            int reaching = Math.Clamp(Grid.CountAtMost(tails, chance), 1, Pieces.Length);
            var piece = Pieces[^reaching];
            double share = (chance - tails[reaching - 1]) / piece.Chance;
            return piece.UpperQuantile(share < 1 ? Math.Max(share, double.Epsilon) : 1);
        }
    }
}
