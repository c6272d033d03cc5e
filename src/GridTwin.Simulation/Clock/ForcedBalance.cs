namespace GridTwin.Simulation;

/// <summary>Overrides set-points, one kind of asset after another, until a part of the site needs no more than it can be given.</summary>
/// <param name="devices">Those of that part.</param>
/// <param name="flows">The whole site's flows as they now stand.</param>
/// <param name="excessKw">What that part draws beyond what it can be given. A surplus is negative.</param>
/// <param name="isPlain">The excess moves kW for kW with the draws.</param>
internal sealed class ForcedBalance(
    List<Device> devices,
    Func<BusFlows> flows,
    Func<BusFlows, double> excessKw,
    bool isPlain
)
{
    // A unit that drops below its minimum stops altogether, which can tip the balance the other way.
    private const int Passes = 3;
    private const double BalancedKw = 1e-9;

    private static readonly BalancingRole[] ToSupply =
    [
        BalancingRole.Renewable,
        BalancingRole.Store,
        BalancingRole.Generator,
        BalancingRole.Hydrogen,
        BalancingRole.Car,
        BalancingRole.Load,
    ];
    private static readonly BalancingRole[] ToAbsorb =
    [
        BalancingRole.Load,
        BalancingRole.Store,
        BalancingRole.Generator,
        BalancingRole.Hydrogen,
        BalancingRole.Renewable,
        BalancingRole.Car,
    ];

    /// <summary>Each list holds devices whose override has changed. Their new readings must be in before the next is taken.</summary>
    public IEnumerable<List<Device>> Rounds()
    {
        for (var pass = 0; pass < Passes; pass++)
        {
            var isShort = excessKw(flows()) > 0;
            foreach (var role in isShort ? ToSupply : ToAbsorb)
            {
                var now = flows();
                if (Math.Abs(excessKw(now)) < BalancedKw)
                    yield break;
                if (excessKw(now) > 0 == isShort)
                    yield return Share(role, now);
            }
        }
    }

    /// <summary>Assets of one kind each give the same share of what they can.</summary>
    private List<Device> Share(BalancingRole role, BusFlows now)
    {
        var (drawKw, sign) = (excessKw(now), Math.Sign(excessKw(now)));
        double RoomKw(Device device) =>
            device.Reading.Flexibility is { } range && range.Role == role
                ? Math.Max(0, sign > 0 ? device.DrawKw - range.LowestKw : range.HighestKw - device.DrawKw)
                : 0;

        var able = devices.FindAll(device => RoomKw(device) > 0);
        double DrawAt(Device device, double share) => device.DrawKw - (sign * share * RoomKw(device));
        bool StopsShort(double share)
        {
            foreach (var device in able)
                now.Move(device.Asset, device.DrawKw, DrawAt(device, share));
            var stopsShort = sign * excessKw(now) > 0;
            foreach (var device in able)
                now.Move(device.Asset, DrawAt(device, share), device.DrawKw);
            return stopsShort;
        }

        var needed = isPlain ? Math.Min(1, Math.Abs(drawKw) / able.Sum(RoomKw)) : BusFlows.LargestShare(StopsShort);
        foreach (var device in able)
            device.ForcedDrawKw = DrawAt(device, needed);
        return able;
    }
}
