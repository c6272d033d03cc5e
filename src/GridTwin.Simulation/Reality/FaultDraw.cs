namespace GridTwin.Simulation;

/// <summary>Turns the twin's stated risks into the faults of one seed. Random times are whole minutes.</summary>
internal static class FaultDraw
{
    public static List<Fault> Of(IReadOnlyList<FaultRisk> risks, TimeGrid run, int seed) =>
        [
            // A stream is named by the fault's kind and asset, so adding another kind leaves these as they were.
            .. risks
                .GroupBy(risk => $"{risk.Pattern.Kind.Name} {risk.Pattern.AssetId}")
                .SelectMany(alike =>
                    alike.SelectMany(
                        (risk, index) => Draw(risk, run, purpose => new(seed, $"fault {alike.Key} {index}", purpose))
                    )
                )
                .Where(fault => fault.Start < run.End && fault.End > run.Start)
                .OrderBy(fault => fault.Start),
        ];

    public static Instant OnClock(LocalDate day, double hour, DateTimeZone zone) =>
        day.OnClock(Durations.WholeMinutes(hour), zone);

    private static IEnumerable<Fault> Draw(FaultRisk risk, TimeGrid run, Func<string, RandomStream> stream)
    {
        Fault From(Instant start, RandomStream chance) =>
            risk.Pattern with
            {
                Start = start,
                End = start + Duration.Max(Duration.FromSeconds(1), Durations.WholeSeconds(chance.Draw(risk.Hours))),
                Size = chance.Draw(risk.Size),
            };

        if (risk.At is { } at)
            return stream("once") is var once && once.Happens(risk.Rate) ? [From(at, once)] : [];
        return run.Dates.SelectMany(day =>
        {
            var chance = stream(FormattableString.Invariant($"{day:uuuuMMdd}"));
            return Enumerable
                .Range(0, chance.Poisson(risk.Rate))
                .Select(_ =>
                    From(
                        OnClock(day, chance.Draw(new Distribution.Uniform(risk.FromHour, risk.ToHour)), run.Zone),
                        chance
                    )
                )
                .ToList();
        });
    }
}
