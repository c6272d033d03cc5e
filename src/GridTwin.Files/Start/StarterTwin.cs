using System.Globalization;

namespace GridTwin.Files;

/// <summary>The files around which a first twin is written. At least one is given.</summary>
internal sealed record StarterTwin(
    Inspection? Prices,
    Inspection? Load,
    Inspection? Pv,
    Inspection? Sessions,
    Inspection? Weather
)
{
    public const string Assumed = "# assumed";

    private const int MostDays = 7;

    public IEnumerable<Inspection> All => ((Inspection?[])[Sessions, Load, Pv, Prices, Weather]).OfType<Inspection>();

    /// <summary>Null if no file names a place's zone.</summary>
    public DateTimeZone? Zone =>
        All.Select(file => file.Zone).FirstOrDefault(zone => zone?.Id.Contains('/', StringComparison.Ordinal) == true);

    private List<Inspection> Dated => [.. All.Where(file => file is { Period: not null, IsTypical: false })];

    /// <param name="zone">Of the site.</param>
    /// <param name="folder">Where the twin will lie, since its paths start there.</param>
    public string ToYaml(DateTimeZone zone, string folder)
    {
        var (run, shifts) = ChooseRun(zone);
        string Reference(Inspection file)
        {
            var path = Path.GetRelativePath(folder, Path.GetFullPath(((ScalarNode)file.Keys.Entries[0].Value).Text))
                .Replace('\\', '/');
            var keys = file.Keys.With(new("file", default, ScalarNode.Of(path)));
            return shifts.TryGetValue(file, out var shift)
                ? YamlText.OnOneLine(
                    keys.With(new("shift", default, ScalarNode.Of(FormattableString.Invariant($"{shift.TotalHours}h"))))
                ) + $"    {Assumed}: moved onto the dates of the other files"
                : YamlText.OnOneLine(keys);
        }

        var sessions = Sessions?.Sessions ?? [];
        var needsKw = sessions
            .Select(session => session.NeededKwh / session.Arrival.HoursUntil(session.Departure))
            .Order()
            .ElementAtOrDefault(sessions.Count * 98 / 100);
        var (chargers, chargeKw) = (
            Session.MostParked(sessions),
            ((double[])[7.4, 11, 22, 50, 150]).FirstOrDefault(kw => kw >= needsKw, 350)
        );
        var loadKw = Load is null
            ? 0
            : Load.Figure(Load.Figures.Any(figure => figure.Key == "peak_kw") ? "peak_kw" : "max");
        var limitKw = Math.Max(10, 10 * Math.Ceiling((loadKw + (chargers * chargeKw / 2)) / 10));
        string?[] lines =
        [
            $"# A first twin. Lines that end in '{Assumed}' hold guesses: put in your own figures.",
            "format: 1",
            Prices?.Unit?.Currency is { } currency ? $"currency: {currency}" : null,
            $"time: {{start: {run.Start.InZone(zone).ToString("uuuu-MM-dd'T'HH:mmo<m>", CultureInfo.InvariantCulture)}, zone: {zone.Id}, duration: {Text.Span(run.Duration)}, step: 15min}}",
            Weather is null ? null : $"weather: {Reference(Weather)}",
            "assets:\n  grid:\n    type: grid",
            $"    import_limit_kw: {Text.Number(limitKw)}    {Assumed}: the load's peak, and half of the chargers",
            Pv is null && Weather is null ? null : $"    export_limit_kw: {Text.Number(limitKw)}    {Assumed}",
            $"    buy_price: {(Prices is null ? $"0.25    {Assumed}" : Reference(Prices))}",
            Load is null ? null : $"  building:\n    type: load\n    power_kw: {Reference(Load)}",
            Pv is not null ? $"  roof:\n    type: pv\n    power_kw: {Reference(Pv)}"
            : Weather is null ? null
            : $"  roof:\n    type: pv\n    rated_kw: 50    {Assumed}",
            Sessions is null
                ? null
                : $"  lot:\n    type: car_park\n    chargers: {chargers}    {Assumed}: the most cars that the log has at once\n    charge_kw: {Text.Number(chargeKw)}    {Assumed}: enough for 98% of the sessions\n    sessions: {Reference(Sessions)}",
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    /// <summary>Up to a week without gaps that all files cover. A file that has none of it is moved there, by whole years or weeks if it can be.</summary>
    private (Interval Run, Dictionary<Inspection, Duration> Shifts) ChooseRun(DateTimeZone zone)
    {
        var shifts = new Dictionary<Inspection, Duration>(ReferenceEqualityComparer.Instance);
        if (Dated is not [{ Period: { } common }, .. var others])
        {
            var monday = new LocalDate(2026, 1, 5).AtStartOfDayInZone(zone).ToInstant();
            return (new(monday, monday + Duration.FromDays(1)), shifts);
        }

        foreach (var (file, period) in others.Select(file => (file, file.Period ?? default)))
        {
            Duration Overlap(Duration shift) =>
                Instant.Min(common.End, period.End + shift) - Instant.Max(common.Start, period.Start + shift);
            var enough = Duration.Min(Duration.FromDays(1), Duration.Min(common.Duration, period.Duration));
            var days = (common.Start - period.Start).TotalDays;
            var shift = (
                (double[])
                    [
                        0,
                        7 * Math.Round(Math.Round(days / 365.25) * 365.25 / 7),
                        7 * Math.Ceiling(days / 7),
                        Math.Ceiling(days),
                    ]
            )
                .Select(Duration.FromDays)
                .FirstOrDefault(each => Overlap(each) >= enough, Duration.FromHours(Math.Round(24 * days)));
            if (shift != Duration.Zero)
                shifts[file] = shift;
            common = new(
                Instant.Max(common.Start, period.Start + shift),
                Instant.Max(
                    Instant.Max(common.Start, period.Start + shift),
                    Instant.Min(common.End, period.End + shift)
                )
            );
        }

        var gaps = Dated
            .SelectMany(file =>
                file.Gaps.Select(gap => new Interval(
                    gap.Start + shifts.GetValueOrDefault(file),
                    gap.End + shifts.GetValueOrDefault(file)
                ))
            )
            .ToList();
        var midnights = new DateInterval(common.Start.InZone(zone).Date, common.End.InZone(zone).Date)
            .Select(day => day.AtStartOfDayInZone(zone).ToInstant())
            .Where(common.Contains)
            .ToList();

        // Forecasts learn from the week before the run, so a start a week in comes first.
        var whole = Enumerable
            .Range(1, MostDays)
            .Reverse()
            .SelectMany(length =>
                midnights
                    .Skip(MostDays)
                    .Concat(midnights.Take(MostDays))
                    .Select(start => new Interval(start, start + Duration.FromDays(length)))
            )
            .Where(run => run.End <= common.End && !gaps.Exists(gap => gap.Start < run.End && gap.End > run.Start));
        var quarters = Math.Clamp(Math.Floor(common.Duration.TotalMinutes / 15), 1, 96);
        return (
            whole.FirstOrDefault(new Interval(common.Start, common.Start + Duration.FromMinutes(15 * quarters))),
            shifts
        );
    }
}
