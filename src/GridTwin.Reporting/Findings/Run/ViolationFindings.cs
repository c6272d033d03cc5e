using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Tells each kind of violation in a run, other than the drivers' shortfalls, as one finding.</summary>
internal sealed class ViolationFindings(RunRecord record, Severities severities)
{
    private readonly Wording _words = new(record.Site);

    /// <summary>For violations of one kind, in order of time.</summary>
    public Finding Of(IReadOnlyList<Violation> alike)
    {
        var kind = ViolationKind.Of(alike[0].Kind);
        var isTrip = alike[0].Kind == ProtectionTrip.Kind;
        var shown = isTrip ? alike[0] : alike.MaxBy(violation => violation.Worst) ?? alike[0];
        var text = isTrip ? Trips(alike) : $"{Extent(alike, shown, kind)} {shown.Cause}{Unavoidable(shown)}";
        return new Finding(severities.Of(alike), text)
        {
            Target = kind.Chart,
            Period = new Interval(shown.Start, shown.End),
        };
    }

    private static string Place(IReadOnlyList<Violation> alike, Violation worst)
    {
        var others = alike.DistinctBy(violation => violation.Asset).Count() - 1;
        return others == 0 ? $"at {worst.Asset}" : $"at {worst.Asset} and {Text.Count(others, "other")}";
    }

    private string Trips(IReadOnlyList<Violation> trips)
    {
        var first = trips[0];
        var when = Text.LocalExact(first.Start, record.Site.Time.Zone);
        var count = trips.Count > 1 ? $" It is the first of {trips.Count} trips." : "";
        var dark = Wording.Minutes(SiteLimits.MinutesCoveredBy(trips));
        return $"The protection of {first.Asset} trips at {when}.{count} {first.Cause} "
            + $"What lies behind an open device has no supply, for {dark} in all.";
    }

    private string Extent(IReadOnlyList<Violation> alike, Violation worst, ViolationKind kind)
    {
        var what = $"{Wording.Capitalised(kind.Happens)} {Place(alike, worst)}";
        var size = Wording.Size(worst);

        // A store that refuses a set-point does not pass its limit, so the size is what the set-point misses.
        var extent = kind.Nature == ViolationNature.Refusal ? $"with a miss of up to {size}" : $"by up to {size}";
        var minutes = SiteLimits.MinutesCoveredBy(alike);
        if (minutes == 0)
            return alike.Count == 1 ? $"{what}, by {size}." : $"{what}, {alike.Count} times and {extent}.";

        var lasting = Wording.Minutes(minutes);
        var from = _words.Time(worst.Start);
        var energy = worst.Kind == Load.UnservedKind ? $" That is {Wording.Kwh(record.Outcome.UnservedKwh)}." : "";
        return alike.Count == 1
            ? $"{what} for {lasting} from {from}, {extent}.{energy}"
            : $"{what} in {alike.Count} periods that cover {lasting}, {extent} in the one from {from}.{energy}";
    }

    private string Unavoidable(Violation worst) =>
        worst.Kind == Grid.ImportLimitKind && LimitRemedies.ExceedsWithoutCharging(record)
            ? " At times it would be exceeded even if nothing were charging."
            : "";
}
