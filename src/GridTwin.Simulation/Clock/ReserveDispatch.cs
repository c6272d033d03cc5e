namespace GridTwin.Simulation;

/// <summary>Checks the offer against what the stores hold, and in a call draws on them: batteries first, then vehicles and cars.</summary>
internal sealed class ReserveDispatch(Reserve market, Device reserve, List<Device> devices, Network network, Site site)
{
    private List<(Device Device, double DrawKw)> _beforeCall = [];

    private IEnumerable<Device> Providers =>
        devices.Where(device =>
            device.Reading.Headroom is not null && market.IsHeldBy(device.Asset) && network.IsElectric(device.Asset)
        );

    /// <summary>Returns the stores that are told to give more than their set-points say.</summary>
    public List<Device> Call(Instant now)
    {
        var (wantedKw, forced) = (ReservePhysics.CalledKw(market, site, reserve.SetPoint, now), new List<Device>());
        _beforeCall = wantedKw > 0 ? [.. Providers.Select(device => (device, device.DrawKw))] : [];
        foreach (
            var kind in _beforeCall
                .Select(before => before.Device)
                .GroupBy(device => device.Asset is CarPark or Vehicle)
                .OrderBy(kind => kind.Key)
        )
        {
            var able = kind.Where(device => RoomKw(device) > 0).ToList();
            var roomKw = able.Sum(RoomKw);
            if (wantedKw < Tolerance.Kw || roomKw == 0)
                continue;
            foreach (var device in able)
                device.ForcedDrawKw = device.DrawKw - (Math.Min(1, wantedKw / roomKw) * RoomKw(device));
            forced.AddRange(able);
            wantedKw -= roomKw;
        }

        return [.. forced.OrderBy(device => device.Number)];
    }

    /// <summary>Returns the reserve's device if what is held or delivered has changed.</summary>
    public List<Device> Settle(Instant now, bool isIsland)
    {
        var offeredKw = Math.Max(0, reserve.SetPoint?.PowerKw ?? 0);
        var metKw =
            isIsland || offeredKw == 0
                ? 0
                : Math.Clamp(
                    ReservePhysics.CalledKw(market, site, reserve.SetPoint, now) > 0
                        ? _beforeCall.Sum(before => before.DrawKw - before.Device.DrawKw)
                        : Providers.Sum(device => HeldKw(device, now)),
                    0,
                    offeredKw
                );
        if (metKw == reserve.MetKw)
            return [];
        reserve.MetKw = metKw;
        return [reserve];
    }

    private static double RoomKw(Device device) => Math.Max(0, device.DrawKw - device.Reading.Headroom?.LowestKw ?? 0);

    private double HeldKw(Device device, Instant now)
    {
        if (market.IsEnergy)
            return Math.Max(0, -device.DrawKw);
        var headroom = device.Reading.Headroom.GetValueOrDefault();
        var spareKwh = headroom.SpareKwh + (headroom.SpareKwhPerHour * (device.ReadAt ?? now).HoursUntil(now));
        return Math.Clamp(spareKwh / market.Endurance.TotalHours, 0, RoomKw(device));
    }
}
