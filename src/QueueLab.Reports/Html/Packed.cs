using System.IO.Compression;

namespace QueueLab;

/// <summary>Makes long text small enough for a page. charts.js unpacks it.</summary>
internal static class Packed
{
    public static string Base64(Stream source)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            source.CopyTo(gzip);
        }

        return Convert.ToBase64String(packed.ToArray());
    }
}
