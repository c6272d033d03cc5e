namespace GridTwin.Simulation;

/// <summary>Overrides set-points, one kind of asset after another, until a site with no grid is in balance.</summary>
internal static class IslandBalance
{
    // A unit that drops below its minimum stops altogether, which can tip the balance the other way.
    private const int Passes = 3;
    private const double BalancedKw = 1e-9;

    private static readonly BalancingRole[] ToSupply = [BalancingRole.Renewable, BalancingRole.Battery, BalancingRole.Generator, BalancingRole.Hydrogen, BalancingRole.Car, BalancingRole.Load];
    private static readonly BalancingRole[] ToAbsorb = [BalancingRole.Load, BalancingRole.Battery, BalancingRole.Generator, BalancingRole.Hydrogen, BalancingRole.Renewable, BalancingRole.Car];

    /// <summary>Each list holds devices whose override has changed. Their new readings must be in before the next is taken.</summary>
    public static IEnumerable<List<Device>> Rounds(List<Device> devices, bool isIsland)
    {
        var released = devices.FindAll(device => device.ForcedDrawKw is not null);
        released.ForEach(device => device.ForcedDrawKw = null);
        yield return released;

        for (var pass = 0; isIsland && pass < Passes; pass++)
        {
            var isShort = devices.Sum(device => device.DrawKw) > 0;
            foreach (var role in isShort ? ToSupply : ToAbsorb)
            {
                var drawKw = devices.Sum(device => device.DrawKw);
                if (Math.Abs(drawKw) < BalancedKw) yield break;
                if (drawKw > 0 == isShort) yield return Share(devices, role, drawKw);
            }
        }
    }

    /// <summary>Assets of one kind each give the same share of what they can.</summary>
    private static List<Device> Share(List<Device> devices, BalancingRole role, double drawKw)
    {
        double RoomKw(Device device) => device.Reading.Flexibility is { } range && range.Role == role
            ? Math.Max(0, drawKw > 0 ? device.DrawKw - range.LowestKw : range.HighestKw - device.DrawKw)
            : 0;

        var able = devices.FindAll(device => RoomKw(device) > 0);
        var share = Math.Min(1, Math.Abs(drawKw) / able.Sum(RoomKw));
        foreach (var device in able) device.ForcedDrawKw = device.DrawKw - (Math.Sign(drawKw) * share * RoomKw(device));
        return able;
    }
}
