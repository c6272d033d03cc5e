namespace GridTwin.Simulation;

/// <summary>
/// Checks the offered reserve against what the stores hold. When the reserve is called, it draws on stationary
/// batteries first, and then on vehicles and cars.
/// </summary>
internal sealed class ReserveDispatch(Reserve market, Device reserve, List<Device> devices, Network network, Site site)
{
    private List<(Device Device, double DrawKw)> _drawsBeforeCall = [];

    private IEnumerable<Device> Providers =>
        devices.Where(device =>
            device.Reading.Headroom is not null && market.IsHeldBy(device.Asset) && network.IsElectric(device.Asset)
        );

    /// <summary>Null for a site that offers no reserve.</summary>
    public static ReserveDispatch? For(Site site, Network network, List<Device> devices)
    {
        var reserve = devices.Find(device => device.Asset is Reserve);
        return reserve?.Asset is Reserve market ? new ReserveDispatch(market, reserve, devices, network, site) : null;
    }

    public void Revise(Site truth) => site = truth;

    /// <summary>Returns the stores that are told to give more than their set-points say.</summary>
    public List<Device> AnswerCall(Instant now)
    {
        var remainingKw = CalledKw(now);
        _drawsBeforeCall = remainingKw > 0 ? [.. Providers.Select(device => (device, device.DrawKw))] : [];

        var forced = new List<Device>();
        var stationaryFirst = _drawsBeforeCall
            .Select(before => before.Device)
            .GroupBy(IsMobile)
            .OrderBy(group => group.Key);
        foreach (var group in stationaryFirst)
        {
            var withRoom = group.Where(device => RoomKw(device) > 0).ToList();
            var roomKw = withRoom.Sum(RoomKw);
            if (remainingKw < Tolerance.Kw || roomKw == 0)
                continue;

            var share = Math.Min(1, remainingKw / roomKw);
            foreach (var device in withRoom)
                device.ForcedDrawKw = device.DrawKw - (share * RoomKw(device));
            forced.AddRange(withRoom);
            remainingKw -= roomKw;
        }

        return [.. forced.OrderBy(device => device.Number)];
    }

    /// <summary>Returns the reserve's device if what is held or delivered has changed.</summary>
    public List<Device> Settle(Instant now, bool isIsland)
    {
        var metKw = isIsland ? 0 : MetKw(now);
        if (metKw == reserve.ReserveMetKw)
            return [];

        reserve.ReserveMetKw = metKw;
        return [reserve];
    }

    private static bool IsMobile(Device device) => device.Asset is CarPark or Vehicle;

    /// <summary>How far a store can still lower its draw.</summary>
    private static double RoomKw(Device device) =>
        device.Reading.Headroom is { } headroom ? Math.Max(0, device.DrawKw - headroom.LowestKw) : 0;

    private double CalledKw(Instant now) => ReservePhysics.CalledKw(market, site, reserve.SetPoint, now);

    /// <summary>How much of the offer the stores deliver in a call, or otherwise hold ready.</summary>
    private double MetKw(Instant now)
    {
        var offeredKw = Math.Max(0, reserve.SetPoint?.PowerKw ?? 0);
        if (offeredKw == 0)
            return 0;

        var providedKw =
            CalledKw(now) > 0
                ? _drawsBeforeCall.Sum(before => before.DrawKw - before.Device.DrawKw)
                : Providers.Sum(device => HeldKw(device, now));
        return Math.Clamp(providedKw, 0, offeredKw);
    }

    private double HeldKw(Device device, Instant now)
    {
        if (market.IsPartOfDischarge)
            return Math.Max(0, -device.DrawKw);

        var headroom = device.Reading.Headroom.GetValueOrDefault();
        var spareKwh = headroom.SpareKwh + (headroom.SpareKwhPerHour * device.HoursSinceReading(now));
        return Math.Clamp(spareKwh / market.Endurance.TotalHours, 0, RoomKw(device));
    }
}
