using System.Text;

namespace QueueLab;

internal static class TextEncoding
{
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>A byte-order mark decides, then the user. Zeros in every other byte mean UTF-16, and what is not UTF-8 is Windows-1252.</summary>
    public static Encoding Detect(Stream stream, Encoding? given)
    {
        byte[] start = new byte[4096];
        stream.Position = 0;
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        Encoding[] marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];
        bool ZerosAt(int parity) => start.Take(length).Where((value, i) => value == 0 && i % 2 == parity).Count() > length / 6;
        return marked.FirstOrDefault(encoding => start.AsSpan(0, length).StartsWith(encoding.Preamble))
            ?? given
            ?? (ZerosAt(1) ? Encoding.Unicode : ZerosAt(0) ? Encoding.BigEndianUnicode : IsUtf8(stream) ? Encoding.UTF8 : Windows1252);
    }

    public static string Name(Encoding encoding) => encoding.CodePage == 1252 ? "Windows-1252" : encoding.WebName.ToUpperInvariant();

    public static StreamReader FromStart(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);
    }

    // The only accent may be on the last row, so this reads them all.
    private static bool IsUtf8(Stream stream)
    {
        using var reader = FromStart(stream, new UTF8Encoding(false, throwOnInvalidBytes: true));
        char[] block = new char[1 << 14];
        try
        {
            while (reader.Read(block) > 0)
            {
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
