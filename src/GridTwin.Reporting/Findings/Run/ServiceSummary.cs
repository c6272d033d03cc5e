using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>Says in one clause whom a run let down, and which limits it exceeded.</summary>
internal sealed class ServiceSummary(RunRecord record)
{
    private readonly ILookup<string, Violation> _byKind = record.Violations.ToLookup(violation => violation.Kind);

    /// <param name="worstReason">Why the worst served driver is short, starting with a word such as "because".</param>
    public string Clause(string? worstReason = null)
    {
        if (record.Violations.Count == 0)
            return "all limits and targets are met";

        List<string> harms = [.. Trips(), .. UnservedLoad(), .. TurnedAway(), .. LeftShort(), .. Limits()];

        // With several harms, a reason would make the sentence too long.
        if (harms.Count == 1 && worstReason is not null)
            return $"{harms[0]} {worstReason}";
        if (harms.Count > 0)
            return harms.Count > 1 ? $"{string.Join(", ", harms.SkipLast(1))}, and {harms[^1]}" : harms[0];

        var others = _byKind.Select(alike => ViolationKind.Of(alike.Key).Happens).Distinct().ToList();
        var more = others.Count > 2 ? ", among other violations" : "";
        return $"nobody goes short, but {Wording.List([.. others.Take(2)])}{more}";
    }

    private IEnumerable<string> Trips()
    {
        var trips = _byKind[ProtectionTrip.Kind].Count();
        if (trips > 0)
            yield return trips == 1 ? "a breaker or fuse trips" : $"breakers or fuses trip {trips} times";
    }

    private IEnumerable<string> UnservedLoad()
    {
        if (_byKind.Contains(Load.UnservedKind))
            yield return $"{Wording.Kwh(record.Outcome.UnservedKwh)} of load goes unserved";
    }

    private IEnumerable<string> Limits()
    {
        var kinds = _byKind.Where(alike => SiteLimits.Includes(alike.Key)).ToList();
        var lasting = Wording.Minutes(SiteLimits.MinutesOver(record.Violations));
        if (kinds.Count > 1)
            yield return $"limits are exceeded for {lasting}";
        if (kinds is [var only] && only.MaxBy(violation => violation.Worst) is { } worst)
            yield return $"{ViolationKind.Of(only.Key).Happens} for {lasting} by up to {Wording.Size(worst)}";
    }

    private IEnumerable<string> TurnedAway()
    {
        var count = Shortfalls(turnedAway: true).Count;
        if (count > 0)
            yield return $"{OfAll(count)} {(count == 1 ? "is" : "are")} turned away";
    }

    private IEnumerable<string> LeftShort()
    {
        var shortfalls = Shortfalls(turnedAway: false);
        if (shortfalls.Count == 0)
            yield break;

        var worstKwh = Wording.Kwh(shortfalls.Max(violation => violation.Worst));
        var size = shortfalls.Count == 1 ? $"leaves {worstKwh} short" : $"leave short, one by {worstKwh}";
        yield return $"{OfAll(shortfalls.Count)} {size}";
    }

    private List<Violation> Shortfalls(bool turnedAway)
    {
        var refused = record
            .Sessions.Where(outcome => outcome.End == SessionEnd.TurnedAway)
            .Select(outcome => (outcome.Park.CarId(outcome.Session), outcome.LeftAt))
            .ToHashSet();
        var shortfalls = _byKind[Violation.ShortfallKind];
        return [.. shortfalls.Where(violation => refused.Contains((violation.Asset, violation.Start)) == turnedAway)];
    }

    /// <summary>Each trip of a vehicle has a driver.</summary>
    private string OfAll(int count)
    {
        var time = record.Site.Time;
        var trips = record.Site.Assets.OfType<Vehicle>().SelectMany(vehicle => vehicle.Trips);
        var all =
            record.Sessions.Count + trips.Count(trip => trip.Departure >= time.Start && trip.Departure <= time.End);
        return all == 1 ? "the only driver" : $"{count} of {all} drivers";
    }
}
