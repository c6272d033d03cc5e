using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The flow, the state and the headroom that the one-line diagram shows at each node.</summary>
internal static class NodeReadings
{
    private const double SmallestShownKw = 0.05;

    public static void Show(RunView view, SiteDiagram diagram, List<SupplyReading> supplies, VersionedItems items)
    {
        var supplyById = supplies.ToDictionary(supply => supply.Device.Id);
        var nodes = view.Devices.SelectMany(device => KeysOf(device, diagram).Select(key => (key, device)));
        foreach (var node in nodes.GroupBy(each => each.key, each => each.device))
        {
            var devices = node.ToList();
            var first = devices[0];
            var supply = supplyById.GetValueOrDefault(first.Id);
            var outwardKw = devices.Sum(OutwardKw);
            var trouble = TroubleOf(view, first, supply);
            var reading = new
            {
                Direction = Math.Abs(outwardKw) < SmallestShownKw ? 0 : Math.Sign(outwardKw),
                Flow = FlowText(first.Asset, outwardKw),
                Note = string.Join(" · ", NotesOf(view, devices)),
                Trouble = trouble,
                Limits = supply?.Limits.Select(BarOf),
            };
            items.Put("nodes", node.Key, reading);
        }
    }

    private static IEnumerable<string> KeysOf(Device device, SiteDiagram diagram) =>
        device.Reading.State is CarState car
            ? [diagram.KeyOf(device.Asset, car.Charger)]
            : diagram.KeysOf(device.Asset);

    private static object BarOf(LimitUse use) =>
        new
        {
            use.Name,
            use.Usage,
            use.Headroom,
            use.Tone,
            Share = Math.Round(use.Share, 2),
        };

    /// <summary>Positive where it flows away from the grid.</summary>
    private static double OutwardKw(Device device) =>
        device.Asset is Renewable or Generator ? device.DrawKw : device.Reading.PowerKw;

    private static string FlowText(Asset asset, double outwardKw)
    {
        var kw = $"{Figure.Format(Math.Abs(outwardKw), 1)} kW";
        if (Math.Abs(outwardKw) < SmallestShownKw)
            return kw;

        var isOutward = outwardKw > 0;
        return asset switch
        {
            Grid => isOutward ? $"imports {kw}" : $"exports {kw}",
            Reserve => $"offers {kw}",
            Panel or Feeder or Cabinet => isOutward ? $"carries {kw}" : $"returns {kw}",
            _ => isOutward ? $"draws {kw}" : $"gives {kw}",
        };
    }

    private static string? TroubleOf(RunView view, Device device, SupplyReading? supply)
    {
        if (supply is { IsTripped: true })
            return "Tripped";
        if (device.Asset is Grid && view.Site.IsOutageAt(view.Now))
            return "Outage";
        if (view.Site.ActiveFault(FaultKind.Failure, view.Now, device.Asset.Id) is not null)
            return "Failure";
        if (device.Reading.Protection?.ComingTrip is { } trip)
            return $"Trips in {Text.RoundedSpan(trip.At - view.Now)} at this current";
        if (device.Reading.Breach is { } breach && device.Asset is Load or Feeder)
            return breach.Cause;
        return device.IsDark && device.Asset is not CarPark ? "No supply" : null;
    }

    private static IEnumerable<string> NotesOf(RunView view, List<Device> devices)
    {
        var device = devices[0];
        if (device.Asset is CarPark)
            return [$"{Text.Count(devices.Count(each => each.Reading.State is CarState), "car")} parked"];
        if (device.Asset is Vehicle)
            return [$"{devices.Count(each => each.Reading.Flexibility is not null)} of {devices.Count} plugged in"];
        if (device.Asset is Cabinet)
            return ["part of what its vehicles draw"];
        if (device.Asset is Grid or Panel)
            return SupplyNotesOf(view, device);

        return view.StateOf(device)?.GaugesOf(device.Asset) switch
        {
            { Soc: { } soc } => [$"{Figure.Format(100 * soc, 0)}% full"],
            { PressureBar: { } bar } => [$"{Figure.Format(bar, 0)} bar"],
            { IsOn: { } isOn } => [isOn ? "on" : "off"],
            _ => device.Asset is Feeder feeder ? [$"to {feeder.To}"] : [],
        };
    }

    /// <summary>The temperature and the voltage are those of the last complete step.</summary>
    private static IEnumerable<string> SupplyNotesOf(RunView view, Device device)
    {
        if (device.Reading.Protection is { } protection)
        {
            var heat = protection.HighestHeatAfter(device.HoursSinceReading(view.Now));
            yield return $"trip heat {Figure.Format(100 * heat, 0)}%";
        }

        var lastStep = view.CompleteSteps - 1;
        if (lastStep < 0)
            yield break;

        var trace = view.Realised[device.Id];
        if (trace.Find(Quantity.HotSpotC) is { } hotSpotsC)
            yield return $"hot spot {Figure.Format(hotSpotsC[lastStep], 0)} °C";
        if (trace.Find(Quantity.LowestVoltagePu) is { } voltagesPu)
            yield return $"lowest {Figure.Format(voltagesPu[lastStep], 3)} pu";
    }
}
