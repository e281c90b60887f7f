using System.Globalization;
using System.Xml.Linq;

namespace QueueLab.Reports.Tests;

internal static class Samples
{
    public static TheoryData<string> HostileNames =>
        ["<script>alert(1)</script>", "<b>x</b>", "50% & $x_1$", "it's \"so\" &amp; ]]>", "%{x} a_{1}^{2}", "到着率 λ"];

    /// <summary>An M/M/1 curve, whose figure has every kind of series.</summary>
    public static CurveResult Curve(string name = "arrival rate", CancellationToken token = default)
    {
        var rate = new Parameter(name, 0.5);
        return Model.Queue().ArrivalRate(rate).ServiceRate(1).Curve(Measure.Wait).Over(rate, 0.5, 0.8).Customers(1e6).Run(token);
    }

    /// <summary>The HTML is also well-formed XML, so a tag that slipped through would show here.</summary>
    public static XElement Parse(Displayable subject) => XElement.Parse(subject.ToHtml());

    public static T In<T>(string culture, Func<T> render)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(culture);
        try
        {
            return render();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
