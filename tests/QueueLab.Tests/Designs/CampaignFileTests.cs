using System.Globalization;

namespace QueueLab.Tests;

public class CampaignFileTests
{
    private static readonly Campaign Fresh =
        Design.For(Metamodel.Polynomial(degree: 2).WithPole(at: 1)).Over(1 / 3.0, 6 / 7.0).PinEnds().Optimize().Start();

    [Fact]
    public void A_plan_comes_back_from_a_spreadsheet_as_if_it_were_told_directly()
    {
        var plan = Files.With(path =>
        {
            Fresh.AskTable(30).SaveCsv(path);
            return DataFile.Read(path);
        });
        var x = plan.Numbers("x");
        Assert.Equal(["run", "x", "y"], plan.Columns);
        Assert.Equal(Fresh.Ask(30), x);
        Verify.Refuses<ArgumentException>(() => Fresh.Tell(plan), "column y is empty");

        // Saved with decimal commas and nine digits, and one run not made.
        var format = new NumberFormatInfo { NumberDecimalSeparator = "," };
        int[] made = [.. Enumerable.Range(0, x.Count).Where(run => run != 4)];
        string Row(int run) => $"{run + 1};{x[run].ToString("F9", format)};{(made.Contains(run) ? (run / 8.0).ToString(format) : "")}\r\n";
        var told = Fresh.Tell(Files.Read("run;X;Y\r\n" + string.Concat(Enumerable.Range(0, x.Count).Select(Row))));
        var direct = Fresh.Tell(made.Select(run => x[run]), made.Select(run => run / 8.0));
        Assert.Equal(direct.Ask(50), told.Ask(50));
        Assert.Equal(direct.Fit().At(0.7).Value, told.Fit().At(0.7).Value);
    }
}
