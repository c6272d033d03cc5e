using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace GridTwin.Model;

/// <summary>The random stream of one seed, owner and purpose. No stream is moved by drawing from another.</summary>
internal sealed class RandomStream(int seed, string owner, string purpose)
{
    private readonly Xoshiro256StarStar _random = new(
        BinaryPrimitives.ReadInt32LittleEndian(
            SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed}\n{owner}\n{purpose}")))
        ),
        threadSafe: false
    );

    public bool Happens(double share) => _random.NextDouble() < share;

    public int Below(int count) => _random.Next(count);

    public int Poisson(double mean) => mean > 0 ? MathNet.Numerics.Distributions.Poisson.Sample(_random, mean) : 0;

    public double StandardNormal() => Normal.Sample(_random, 0, 1);

    /// <summary>Always uses one number of the stream, so that changing one distribution leaves the other draws as they were.</summary>
    public double Draw(Distribution distribution)
    {
        var uniform = Math.Clamp(_random.NextDouble(), 1e-12, 1 - 1e-12);
        switch (distribution)
        {
            case Distribution.Uniform range:
                return range.Min + ((range.Max - range.Min) * uniform);
            case Distribution.Normal { Deviation: 0 } point:
                return point.Mean;
            case Distribution.Normal bell:
                var normal = new Normal(bell.Mean, bell.Deviation);
                var share = double.Lerp(
                    normal.CumulativeDistribution(bell.Min),
                    normal.CumulativeDistribution(bell.Max),
                    uniform
                );
                return Math.Clamp(normal.InverseCumulativeDistribution(share), bell.Min, bell.Max);
            case Distribution.Quantiles quantiles:
                return quantiles.Along(uniform);
            case Distribution.Choice choice:
                return choice.Values[Categorical.InvCDF([.. choice.Weights], uniform)];
            default:
                throw new NotSupportedException($"{distribution} cannot be drawn from.");
        }
    }
}
