namespace GridTwin.Simulation;

/// <summary>Turns the twin's stated risks into the faults of one seed. Random times are whole minutes.</summary>
internal static class FaultDraw
{
    private static readonly Duration MinLength = Duration.FromSeconds(1);

    public static List<Fault> Of(IReadOnlyList<FaultRisk> risks, TimeGrid run, Seeds seeds)
    {
        // A stream is named by the fault's kind and asset, so adding another kind leaves these draws as they were.
        var faults = new List<Fault>();
        foreach (var alike in risks.GroupBy(risk => $"{risk.Pattern.Kind.Name} {risk.Pattern.AssetId}"))
        {
            foreach (var (index, risk) in alike.Index())
            {
                var owner = $"fault {alike.Key} {index}";
                IEnumerable<Fault> DrawWith(Seeds own, int _) =>
                    Draw(risk, run, own.First, owner).Select(fault => WithEndRevised(fault, risk, own, owner));
                faults.AddRange(seeds.Splice(DrawWith, fault => fault.Start - (fault.Notice ?? Duration.Zero)));
            }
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

    /// <summary>A fault that came without notice shows only that it has not ended yet.</summary>
    private static Fault WithEndRevised(Fault drawn, FaultRisk risk, Seeds seeds, string streamOwner)
    {
        return seeds.Revise(drawn, isOver: (fault, now) => fault.Notice is not null || fault.End <= now, WithOtherEnd);

        Fault? WithOtherEnd(Fault fault, Future future)
        {
            var random = new RandomStream(future.Seed, streamOwner, $"end {fault.Start.ToUnixTimeSeconds()}");
            var end = DrawOne(risk, fault.Start, random).End;
            return end > future.After ? fault with { End = end } : null;
        }
    }

    private static Fault DrawOne(FaultRisk risk, Instant start, RandomStream random)
    {
        var length = Duration.Max(MinLength, Durations.WholeSeconds(random.Draw(risk.Hours)));
        var size = random.Draw(risk.Size);
        return risk.Pattern with { Start = start, End = start + length, Size = size };
    }
}
