using System.Globalization;
using System.Text.Json;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>The levers that a twin's <c>reality:</c> offers. None goes beyond the range that the twin states.</summary>
internal static class Stressors
{
    private const double MostDeviations = 3;

    public static List<Stressor> Of(Twin twin) =>
        twin.Reality is not { } reality
            ? []
            :
            [
                .. reality.Faults.Select(risk => OfFault(risk, twin.Expected.Time)).OfType<Stressor>(),
                .. reality.Profiles.SelectMany(profile =>
                    profile.Value.Error is { } error ? [OfError(profile.Key, error)] : Array.Empty<Stressor>()
                ),
                .. reality.Drivers.SelectMany(park => OfDrivers($"reality.assets.{park.Key}.drivers", park.Value)),
                .. reality.TrueValues.Select(value =>
                    OnOrOff(PathOf(value.Key) + (value.IsUnderActual ? ".actual" : ""))
                ),
            ];

    private static string PathOf(ProfileKey key) => key.AssetId is null ? $"reality.{key}" : $"reality.assets.{key}";

    private static Stressor OnOrOff(string path) => new(path, 0, false, _ => null);

    private static string Number(double value) => (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);

    private static string Span(double hours) =>
        Text.Span(hours < 0.25 ? Durations.WholeSeconds(hours) : Durations.WholeMinutes(hours));

    /// <summary>Too low all the time, drawn at random as stated, or too high all the time.</summary>
    private static Stressor OfError(ProfileKey key, ForecastError error) => new(PathOf(key) + ".error", 1, true, pull =>
        {
            var severity = pull.Severities[0];
            var z = MostDeviations * Math.Clamp(Math.Floor(3 * pull.Position) - 1, -1, 1);
            (string Key, double Value)[] terms =
                z == 0
                    ?
                    [
                        ("relative", error.Relative),
                        ("absolute", error.Absolute),
                        ("bias", error.Bias),
                        ("offset", error.Offset),
                    ]
                    :
                    [
                        ("bias", Math.Clamp(error.Bias + (z * error.Relative), -1, 10)),
                        ("offset", error.Offset + (z * error.Absolute)),
                    ];
            var written = terms
                .Where(term => term.Value != 0)
                .Select(term => $"{term.Key}: {Number(term.Value * severity)}");
            return $"{{{string.Join(", ", z == 0 ? written.Append($"correlation: {Text.Span(error.Correlation)}") : written)}}}";
        });

    private static IEnumerable<Stressor> OfDrivers(string path, DriverBehaviour drivers)
    {
        (string Key, DriverHabit? Habit, Func<double, string> Amount)[] habits =
        [
            ("late", drivers.LateHours, hours => $"by: {Span(hours)}"),
            ("leave_early", drivers.EarlyHours, hours => $"by: {Span(hours)}"),
            ("emptier", drivers.EmptierKwh, kwh => $"by_kwh: {Number(kwh)}"),
        ];
        foreach (var (key, habit, amount) in habits)
        {
            if (habit is not null)
            {
                yield return new($"{path}.{key}", 2, false, pull =>
                    $"{{share: {Number(habit.Share * pull.Severities[0])}, {amount(habit.Amount.Along(pull.Severities[1]))}}}"
                );
            }
        }

        if (drivers.StayAwayShare > 0)
        {
            yield return new($"{path}.stay_away", 1, false, pull =>
                $"{{share: {Number(drivers.StayAwayShare * pull.Severities[0])}}}"
            );
        }

        if (drivers.Unannounced is not null)
            yield return OnOrOff($"{path}.unannounced");
    }

    /// <summary>One occurrence. Its severities are its length, its size, and how much of its first part is kept.</summary>
    private static Stressor? OfFault(FaultRisk risk, TimeGrid run)
    {
        List<(Instant From, Instant To)> windows = risk.At is { } at
            ? [(at, at)]
            :
            [
                .. run
                    .Dates.Select(day =>
                        (
                            From: Instant.Max(run.Start, FaultDraw.OnClock(day, risk.FromHour, run.Zone)),
                            To: Instant.Min(
                                run.End - Duration.FromMinutes(1),
                                FaultDraw.OnClock(day, risk.ToHour, run.Zone)
                            )
                        )
                    )
                    .Where(window => window.From <= window.To),
            ];
        return windows.Count == 0 ? null : new(null, 3, risk.At is null, pull =>
            {
                var place = Math.Min(pull.Position, 1 - 1e-9) * windows.Count;
                var (from, to) = windows[(int)place];
                var start = from + Durations.WholeMinutes(place % 1 * from.HoursUntil(to));
                var hours = risk.Hours.Along(pull.Severities[0]);
                var cut =
                    risk.Hours is Distribution.Choice
                        ? Duration.Zero
                        : Duration.Min(
                            to - start,
                            Durations.WholeMinutes((1 - pull.Severities[2]) * (hours - risk.Hours.Along(0)))
                        );
                return FaultYaml(
                    risk.Pattern,
                    (start + cut).InZone(run.Zone),
                    hours - cut.TotalHours,
                    risk.Size.Along(risk.Pattern.Kind.LessIsWorse ? 1 - pull.Severities[1] : pull.Severities[1])
                );
            });
    }

    private static string FaultYaml(Fault fault, ZonedDateTime start, double hours, double size)
    {
        List<string> keys = [$"kind: {fault.Kind.Name}"];
        if (fault.AssetId is { } id)
            keys.Add($"asset: {JsonSerializer.Serialize(id)}");
        keys.AddRange(
            $"at: {start.ToString("uuuu-MM-dd'T'HH:mm:sso<m>", CultureInfo.InvariantCulture)}",
            $"for: {Span(hours)}"
        );
        if (fault.Kind.SizeKey is { } key)
            keys.Add($"{key}: {(key == FaultKind.DelayKey ? Span(size) : Number(size))}");
        if (fault.Chargers < int.MaxValue)
            keys.Add($"chargers: {fault.Chargers}");
        if (fault.Notice is { } notice)
            keys.Add($"notice: {Text.Span(notice)}");
        if (fault.Kind == FaultKind.HeatWave)
            keys.Add($"load_per_c: {Number(fault.LoadPerC)}");
        return $"{{{string.Join(", ", keys)}}}";
    }
}
