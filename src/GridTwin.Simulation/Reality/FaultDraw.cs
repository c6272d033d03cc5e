namespace GridTwin.Simulation;

/// <summary>Turns the twin's stated risks into the faults of one seed. Random times are whole minutes.</summary>
internal static class FaultDraw
{
    private static readonly Duration MinLength = Duration.FromSeconds(1);

    public static List<Fault> Of(IReadOnlyList<FaultRisk> risks, TimeGrid run, int seed)
    {
        // A stream is named by the fault's kind and asset, so adding another kind leaves these draws as they were.
        var faults = new List<Fault>();
        foreach (var alike in risks.GroupBy(risk => $"{risk.Pattern.Kind.Name} {risk.Pattern.AssetId}"))
        {
            foreach (var (index, risk) in alike.Index())
                faults.AddRange(Draw(risk, run, seed, streamOwner: $"fault {alike.Key} {index}"));
        }

        return [.. faults.Where(fault => fault.Start < run.End && fault.End > run.Start).OrderBy(fault => fault.Start)];
    }

    public static Instant OnClock(LocalDate day, double hour, DateTimeZone zone) =>
        day.AtLocalTime(Durations.WholeMinutes(hour), zone);

    /// <summary>A risk at a fixed time happens once or not at all. Any other has a Poisson count each day.</summary>
    private static IEnumerable<Fault> Draw(FaultRisk risk, TimeGrid run, int seed, string streamOwner)
    {
        if (risk.At is { } fixedStart)
        {
            var random = new RandomStream(seed, streamOwner, "once");
            if (random.Happens(risk.Rate))
                yield return DrawOne(risk, fixedStart, random);
            yield break;
        }

        var startHours = new Distribution.Uniform(risk.FromHour, risk.ToHour);
        foreach (var day in run.Dates)
        {
            var random = new RandomStream(seed, streamOwner, FormattableString.Invariant($"{day:uuuuMMdd}"));
            var count = random.Poisson(risk.Rate);
            for (var drawn = 0; drawn < count; drawn++)
            {
                var start = OnClock(day, random.Draw(startHours), run.Zone);
                yield return DrawOne(risk, start, random);
            }
        }
    }

    private static Fault DrawOne(FaultRisk risk, Instant start, RandomStream random)
    {
        var length = Duration.Max(MinLength, Durations.WholeSeconds(random.Draw(risk.Hours)));
        var size = random.Draw(risk.Size);
        return risk.Pattern with { Start = start, End = start + length, Size = size };
    }
}
