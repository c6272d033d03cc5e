using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace GridTwin.Model;

/// <summary>The random numbers of one seed, owner and purpose. Drawing from one stream never affects another.</summary>
internal sealed class RandomStream(int seed, string owner, string purpose)
{
    // An inverse distribution function may be infinite at exactly 0 or 1.
    private const double MinTailProbability = 1e-12;

    private readonly Xoshiro256StarStar _random = new(StreamSeed(seed, owner, purpose), threadSafe: false);

    /// <summary>True with a probability of <paramref name="share"/>.</summary>
    public bool Happens(double share) => _random.NextDouble() < share;

    /// <summary>A whole number from 0 up to, but not including, <paramref name="count"/>.</summary>
    public int Below(int count) => _random.Next(count);

    public int Poisson(double mean) => mean > 0 ? MathNet.Numerics.Distributions.Poisson.Sample(_random, mean) : 0;

    public double StandardNormal() => Normal.Sample(_random, mean: 0, stddev: 1);

    /// <summary>
    /// Draws by inverse transform sampling. That always uses exactly one number of the stream, so changing one
    /// distribution leaves the other draws as they were.
    /// </summary>
    public double Draw(Distribution distribution)
    {
        var uniform = Math.Clamp(_random.NextDouble(), MinTailProbability, 1 - MinTailProbability);
        return distribution.Quantile(uniform);
    }

    private static int StreamSeed(int seed, string owner, string purpose)
    {
        var identity = FormattableString.Invariant($"{seed}\n{owner}\n{purpose}");
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(identity));
        return BinaryPrimitives.ReadInt32LittleEndian(hash);
    }
}
