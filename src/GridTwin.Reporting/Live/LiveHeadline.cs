using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>One of the large figures at the top of the live page.</summary>
internal sealed record LiveFigure(string Value, string Note, string Tone = Tone.Fine)
{
    public const string Group = "figures";
}

/// <summary>The top of the live page: the clock, what is wrong now in plain words, and the present figures.</summary>
internal static class LiveHeadline
{
    private const int MaxSentences = 4;

    public static void Show(RunView view, List<SupplyReading> supplies, List<ChargerTile> tiles, VersionedItems items)
    {
        var failures = supplies.SelectMany(FailuresOf).Concat(FailuresOf(view, tiles)).ToList();
        var warnings = WarningsOf(view).ToList();
        var tone =
            failures.Count > 0 ? Tone.Failure
            : warnings.Count > 0 ? Tone.Warning
            : Tone.Fine;
        List<string> sentences = [.. failures, .. warnings];
        if (failures.Count == 0)
            sentences.Add("No limit on power or current is exceeded.");

        var more = sentences.Count > MaxSentences ? $" And {sentences.Count - MaxSentences} more." : "";
        items.Put("top", "headline", new { Text = string.Join(' ', sentences.Take(MaxSentences)) + more, Tone = tone });
        items.Put("top", "clock", Text.LocalExact(view.Now, view.Site.Time.Zone));
        items.Put(LiveFigure.Group, "headroom", HeadroomOf(supplies));
        items.Put(LiveFigure.Group, "charging", ChargingOf(tiles));
    }

    private static IEnumerable<string> FailuresOf(SupplyReading supply)
    {
        if (supply.IsTripped)
            yield return $"{supply.Device.Id} has tripped.";
        else if (supply.Limits.Where(use => use.IsExceeded).MaxBy(use => use.Share) is { } worst)
            yield return $"{supply.Device.Id} is {worst.Headroom} its limit ({worst.Name}).";
        else if (supply.Device.Reading.Loading?.Breaches is [var breach, ..])
            yield return $"{supply.Device.Id}: {breach.Cause}";
    }

    private static IEnumerable<string> FailuresOf(RunView view, List<ChargerTile> tiles)
    {
        foreach (var feeder in view.Devices.Where(device => device.Asset is Feeder && device.IsSlack))
        {
            if (feeder.Reading.Breach is { } breach)
                yield return breach.Cause;
        }

        var unservedKw = view.Devices.Sum(device => device.Reading.RateOf(Quantity.UnservedKwh));
        if (unservedKw > Tolerance.Kw)
            yield return $"{Figure.Format(unservedKw, 1)} kW of load is not served.";

        var cutOff = tiles.Count(tile => tile is { Status: ChargerTile.Dead, Detail.Length: > 0 });
        if (cutOff > 0)
            yield return $"There is no power for {Text.Count(cutOff, "parked vehicle")}.";

        var tooLate = tiles.Count(tile => tile.Status == ChargerTile.Short);
        if (tooLate > 0)
            yield return $"{Text.Count(tooLate, "vehicle")} can no longer be charged in time.";
    }

    private static IEnumerable<string> WarningsOf(RunView view)
    {
        foreach (var fault in view.Site.Faults.Where(fault => fault.IsActiveAt(view.Now)))
        {
            var where = fault.AssetId is null ? "" : $" at {fault.AssetId}";
            var end = LiveClock.Short(fault.End, view.Now, view.Site.Time.Zone);
            yield return $"Fault{where} until {end}: {fault.Description}.";
        }
    }

    private static LiveFigure HeadroomOf(List<SupplyReading> supplies)
    {
        if (supplies.Find(supply => supply.IsTripped) is { } tripped)
            return new LiveFigure("None", $"{tripped.Device.Id} has tripped", Tone.Failure);

        var limits = supplies.SelectMany(supply => supply.Limits.Select(use => (supply.Device.Id, Use: use)));
        var stated = limits.Where(each => each.Use.Limit is not null).ToList();
        if (stated.Count == 0)
            return new LiveFigure("–", "The site states no limit");

        var (id, tightest) = stated.MaxBy(each => each.Use.Share);
        return new LiveFigure(tightest.Headroom, $"{id} · {tightest.Name} · {tightest.Usage}", tightest.Tone);
    }

    private static LiveFigure ChargingOf(List<ChargerTile> tiles)
    {
        var charging = tiles.Count(tile => tile.Kw > Tolerance.Kw);
        var waiting = tiles.Count(tile => tile.Status == ChargerTile.Waiting);
        var dead = tiles.Count(tile => tile.Status == ChargerTile.Dead);
        var note = $"{charging} charging · {waiting} waiting" + (dead > 0 ? $" · {dead} without power" : "");
        var value = $"{Figure.Format(tiles.Sum(tile => tile.Kw), 1)} kW";
        return new LiveFigure(value, note, dead > 0 ? Tone.Warning : Tone.Fine);
    }
}
