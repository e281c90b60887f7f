using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace QueueLab;

/// <summary>Sends plain data from every rank to every rank. Each double keeps its bits.</summary>
internal static class Wire
{
    // MPI counts in 32 bits, so longer messages go in pieces. One call carries so many bytes from all ranks together.
    private const int MostBytesAtOnce = 1 << 26;

    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,

        // A one-file program turns the default off.
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters = { new Packed<double>(), new Packed<int>(), new Packed<Ratio>(), new Packed<NumberedBin>() },
    };

    public static byte[] Encode<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json);

    public static T Decode<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, Json)!;

    /// <summary>Gives each rank's value of a fixed size, in one call.</summary>
    public static T[] Swap<T>(this ICommunicator ranks, T own, Awaited awaited)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in own));
        byte[] all = ranks.AllGather(bytes, [.. Enumerable.Repeat(bytes.Length, ranks.Size)], awaited);
        return MemoryMarshal.Cast<byte, T>(all).ToArray();
    }

    /// <summary>Gives each rank's value of any size.</summary>
    public static T[] Share<T>(this ICommunicator ranks, T own) => Array.ConvertAll(ranks.Gather(Encode(own)), Decode<T>);

    /// <summary>Gives each rank's message.</summary>
    public static byte[][] Gather(this ICommunicator ranks, byte[] own, int mostAtOnce = MostBytesAtOnce)
    {
        int[] lengths = ranks.Swap(own.Length, Awaited.Latecomers);
        byte[][] messages = Array.ConvertAll(lengths, length => new byte[length]);
        int piece = Math.Max(1, mostAtOnce / ranks.Size);
        for (long sent = 0; sent < lengths.Max(); sent += piece)
        {
            Range Piece(int length) => (int)Math.Min(sent, length)..(int)Math.Min(sent + piece, length);
            int[] counts = Array.ConvertAll(lengths, length => Piece(length).GetOffsetAndLength(length).Length);
            var arrived = ranks.AllGather(own.AsSpan(Piece(own.Length)), counts, Awaited.Transfer).AsSpan();
            for (int rank = 0; rank < ranks.Size; rank++)
            {
                arrived[..counts[rank]].CopyTo(messages[rank].AsSpan(Piece(lengths[rank])));
                arrived = arrived[counts[rank]..];
            }
        }

        return messages;
    }

    /// <summary>An array as its bytes, which is far quicker than its digits.</summary>
    private sealed class Packed<T> : JsonConverter<T[]>
        where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
