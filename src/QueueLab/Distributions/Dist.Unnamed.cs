using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QueueLab;

// Other libraries read these laws' bare numbers as rates or logarithms. A call without argument names
// binds to a twin here, which does not compile.
public sealed partial class Dist
{
    private const string NameExponential = "Name the argument: Dist.Exponential(mean: 2) or Dist.Exponential(rate: 0.5).";
    private const string NameGamma = "Name the arguments: Dist.Gamma(shape: 2, scale: 0.5).";
    private const string NameLogNormal = "Name the arguments: Dist.LogNormal(mean: 10, sd: 5) or Dist.LogNormal(logMean: 2.2, logSd: 0.5).";

    /// <summary>Does not compile. Name the argument: <c>mean</c> or <c>rate</c>.</summary>
    [Obsolete(NameExponential, error: true), OverloadResolutionPriority(1), EditorBrowsable(EditorBrowsableState.Never)]
    public static Dist Exponential(object unnamed) => throw new NotSupportedException(NameExponential);

    /// <summary>Does not compile. Name the arguments: <c>shape</c> and <c>scale</c>.</summary>
    [Obsolete(NameGamma, error: true), OverloadResolutionPriority(1), EditorBrowsable(EditorBrowsableState.Never)]
    public static Dist Gamma(object unnamed, object alsoUnnamed) => throw new NotSupportedException(NameGamma);

    /// <summary>Does not compile. Name the arguments: <c>mean</c> and <c>sd</c>, or <c>logMean</c> and <c>logSd</c>.</summary>
    [Obsolete(NameLogNormal, error: true), OverloadResolutionPriority(1), EditorBrowsable(EditorBrowsableState.Never)]
    public static Dist LogNormal(object unnamed, object alsoUnnamed) => throw new NotSupportedException(NameLogNormal);
}
