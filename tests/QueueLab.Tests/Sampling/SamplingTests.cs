using System.Numerics;
using CsCheck;

namespace QueueLab.Tests;

public class SamplingTests
{
    [Fact]
    public void Each_lane_is_a_plain_xoshiro_generator()
    {
        var bits = new RandomLanes(lane => StreamKey.FromSeed(5).Then(lane)).FillBits<Lanes512>(new double[800]);
        ulong[] s = [.. Enumerable.Range(0, 4).Select(word => StreamKey.FromSeed(5).Then(3).Then(word).Hash)];
        for (int row = 0; row < 100; row++)
        {
            Assert.Equal(BitOperations.RotateLeft(s[0] + s[3], 23) + s[0], bits[8 * row + 3]);
            s = [s[0] ^ s[3] ^ s[1], s[1] ^ s[2] ^ s[0], s[2] ^ s[0] ^ (s[1] << 17), BitOperations.RotateLeft(s[3] ^ s[1], 45)];
        }
    }

    [Fact]
    public void Keys_follow_the_published_splitmix_sequence()
    {
        Assert.Equal(6457827717110365317UL, new StreamKey(1234567).Then(0).Hash);
        Assert.Equal(3203168211198807973UL, new StreamKey(1234567).Then(1).Hash);
    }

    [Fact]
    public void The_logarithm_is_exact_to_the_last_bits() =>
        Gen.Select(Gen.ULong, Gen.Int[0, 64], Gen.Bool).Holds(
            draw =>
            {
                ulong near = draw.Item2 == 64 ? 0 : draw.Item1 >> draw.Item2, bits = draw.Item3 ? near : ~near;
                double variate = 0;
                Lanes64.Store(new ExponentialSampler.Inversion(1).Apply(Lanes64.AllBits(bits)), ref variate, 0);
                Verify.Close(-Math.Log(((bits >> 12) + 1) / Math.Pow(2, 52)), variate, 1e-15);
            },
            cases: 5000);

    [Theory]
    [MemberData(nameof(Queues.LawNames), MemberType = typeof(Queues))]
    public void Every_width_draws_the_same_bits(string name)
    {
        var sampler = Queues.Laws[name].Law.Bind(ParameterValues.Defaults).Sampler();
        double[] scalar = Queues.Draw<Lanes64>(sampler, 500);
        Assert.Equal(scalar, Queues.Draw<Lanes128>(sampler, 500));
        Assert.Equal(scalar, Queues.Draw<Lanes256>(sampler, 500));
        Assert.Equal(scalar, Queues.Draw<Lanes512>(sampler, 500));
    }

    [Fact]
    public void A_table_follows_both_tails_to_the_end()
    {
        static double Quantile(double tail) => 50 + Math.Log(Math.Max(1 - tail, 1e-17) / tail);
        var table = new QuantileTable(Quantile, 50, Math.PI * Math.PI / 7500);
        for (int halvings = 2; halvings < 45; halvings++)
        {
            ulong word = ulong.MaxValue / 3 >> (halvings - 1);
            double tail = word / Math.Pow(2, 64);
            double[] values = new double[2];
            table.LookUp([word, ~word], values, 1);
            Assert.Equal(Quantile(tail), values[0], 0.01);
            Assert.Equal(100 - Quantile(tail), values[1], 0.01);
        }

        double[] ends = new double[4];
        table.LookUp([0, long.MaxValue, 1UL << 63, ulong.MaxValue], ends, 1);
        Assert.Equal(ends.OrderDescending(), ends, (a, b) => Math.Abs(a - b) < 1e-9);
    }
}
