using System.Globalization;
using System.Text;

namespace QueueLab;

/// <summary>Times of day and durations: 00:03:25, 27:10:00.5, 8:15 PM.</summary>
internal static class ClockText
{
    /// <summary>In seconds, or NaN.</summary>
    public static double Parse(ReadOnlySpan<byte> cell, bool hoursFirst)
    {
        if (cell.Length > 32 || !cell.Contains((byte)':'))
        {
            return double.NaN;
        }

        if (cell is [(byte)'-', not (byte)'-', ..])
        {
            return -Parse(cell[1..], hoursFirst);
        }

        bool morning = Ascii.EqualsIgnoreCase(cell[^Math.Min(2, cell.Length)..], "AM");
        if (morning || Ascii.EqualsIgnoreCase(cell[^Math.Min(2, cell.Length)..], "PM"))
        {
            double time = Parse(CellText.Trim(cell[..^2]), hoursFirst: true);
            return time is >= 0 and < 13 * 3600 ? time % (12 * 3600) + (morning ? 0 : 12 * 3600) : double.NaN;
        }

        int first = cell.IndexOf((byte)':'), last = cell.LastIndexOf((byte)':');
        double lead = Whole(cell[..first]), tail = Sixtieths(cell[(last + 1)..]);
        return first < last ? 3600 * lead + (last == first + 3 ? 60 * Sixtieths(cell[(first + 1)..last]) : double.NaN) + tail
            : hoursFirst && cell.Length == last + 3 ? 3600 * lead + 60 * tail
            : 60 * lead + tail;
    }

    /// <summary>As 03:25 is.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<byte> cell) => cell.Count((byte)':') == 1 && Math.Abs(Parse(cell, true) - Parse(cell, false)) > 0;

    private static double Whole(ReadOnlySpan<byte> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : double.NaN;

    private static double Sixtieths(ReadOnlySpan<byte> text) => text switch
    {
        [>= (byte)'0' and <= (byte)'5', _] => Whole(text),
        [_, _, (byte)'.' or (byte)',', .. var fraction] => Sixtieths(text[..2]) + Whole(fraction) / Math.Pow(10, fraction.Length),
        _ => double.NaN,
    };
}
