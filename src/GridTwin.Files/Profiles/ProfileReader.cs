namespace GridTwin.Files;

/// <summary>Reads a profile in any of its forms.</summary>
internal static class ProfileReader
{
    /// <summary>A profile with a problem reads as a constant, so that the rest of the twin can still be checked.</summary>
    public static Profile Read(Field field, ReadContext context, PhysicalDimension dimension, bool mayBeNegative = true)
    {
        var bounds = mayBeNegative ? Bounds.Any : Bounds.NotNegative;
        var profile = field.Node switch
        {
            ListNode => FromList(field, context, bounds),
            MapNode => field.AsSection(section => FromMap(section, context, dimension, bounds)),
            _ => Profile.Constant(field.AsNumber(bounds)),
        } ?? Profile.Constant(0);

        if (profile.LargestMagnitude(context.Time) > bounds.Max)
            field.Error("has values beyond 1e9.", "Check its unit and scale.");
        if (mayBeNegative)
            return profile;
        if (profile.Select(value => Math.Min(0, value)).LargestMagnitude(context.Time) is > 0 and var lowest)
        {
            field.Warn(
                $"falls to -{Text.Number(lowest)}; values below 0 count as 0.",
                "If the file counts the other way round, add 'scale: -1'."
            );
        }

        return profile.WithFloor(0);
    }

    public static Profile? ReadOptional(
        Field? field,
        ReadContext context,
        PhysicalDimension dimension,
        bool mayBeNegative = true
    ) => field is null ? null : Read(field, context, dimension, mayBeNegative);

    /// <summary>A whole file, whatever the run's dates. It is NaN where it has no value.</summary>
    public static Profile? ReadHistory(Field field, ReadContext context, PhysicalDimension dimension) =>
        field.AsSection(section =>
            Scaled(section, () => SeriesProfile.Read(section, context, dimension, isHistory: true))
        );

    /// <summary>Values at a fixed interval from the run's start.</summary>
    private static Profile? FromStart(Field field, ReadContext context, Duration every, List<double> values)
    {
        var time = context.Time;
        if (!context.HasTime)
            return null;

        var needed = new TimeGrid(time.Start, every, values.Count, time.Zone).StepsToCover(time.End - time.Start);
        if (values.Count >= needed)
            return new(Enumerable.Range(0, needed).Select(index => time.Start + (every * index)), values.Take(needed));
        field.Error(
            $"does not cover the run: it has {Text.Count(values.Count, "value")}, and {Text.Span(time.End - time.Start)} at {Text.Span(every)} needs {needed}.",
            "Add values, or write {every: 1h, values: […]} for another interval, with 'repeat: true' for a daily pattern."
        );
        return null;
    }

    private static Profile? FromList(Field field, ReadContext context, Bounds bounds)
    {
        var values = Numbers(field, bounds);
        if (context.HasTime && values.Count > context.Time.Count)
        {
            field.Warn(
                $"has {values.Count} values for {Text.Count(context.Time.Count, "step")}; the rest are not used.",
                "If they are not one a step, write {every: …, values: […]}. Decimals take a point."
            );
        }

        return FromStart(field, context, context.Time.Step, values);
    }

    private static Profile? FromMap(Section section, ReadContext context, PhysicalDimension dimension, Bounds bounds) =>
        Scaled(section, () =>
        {
            if (section.Optional("file") is not null || section.Has("column") || section.Has("time_column"))
                return SeriesProfile.Read(section, context, dimension, isHistory: false);
            var unit = dimension.Read(section.Optional("unit")) ?? Unit.Native;
            var unscaled = section.Has("scale") || section.Has("offset") ? Bounds.Any : bounds;
            return section.Optional(TimeOfUseReader.Key) is { } periods
                ? TimeOfUseReader.Read(periods, context, unit, unscaled)
                : FromValues(section, context, unit, unscaled);
        });

    private static Profile? Scaled(Section section, Func<Profile?> read)
    {
        var (scale, offset) = (section.Number("scale", Bounds.Any, 1), section.Number("offset", Bounds.Any, 0));
        return read()?.Select(value => (value * scale) + offset);
    }

    private static Profile? FromValues(Section section, ReadContext context, Unit unit, Bounds bounds)
    {
        var repeats = section.Optional("repeat")?.AsBool() ?? false;
        var field = section.Required("values");
        var values = Numbers(field, bounds);
        if (section.Required("every").AsDuration(mayBeZero: false) is not { } every || field.Node is not ListNode)
            return null;

        values = values.ConvertAll(value => unit.Convert(value, every));
        if (!repeats)
            return FromStart(section.Self, context, every, values);
        if (values.Count > 0 && NodaConstants.SecondsPerDay % (every.TotalSeconds * values.Count) == 0)
            return Daily(context.Time, every, values);
        field.Error(
            $"has {Text.Count(values.Count, "value")} of {Text.Span(every)} each, which do not make up a day.",
            "With 'repeat: true' the values run from local midnight to midnight."
        );
        return null;
    }

    private static Profile Daily(TimeGrid run, Duration every, List<double> pattern)
    {
        var (starts, values) = (new List<Instant>(), new List<double>());
        for (var time = run.Start - Duration.FromDays(LocalDays.OfHistory); time < run.End; )
        {
            var (slot, intoSlot) = Math.DivRem(time.InZone(run.Zone).TickOfDay, every.BclCompatibleTicks);
            starts.Add(time);
            values.Add(pattern[(int)(slot % pattern.Count)]);
            var offsetHolds = run.Zone.GetZoneInterval(time);
            time = Instant.Min(
                time + every - Duration.FromTicks(intoSlot),
                offsetHolds.HasEnd ? offsetHolds.End : Instant.MaxValue
            );
        }

        return new(starts, values);
    }

    private static List<double> Numbers(Field list, Bounds bounds) =>
        list.AsList().ConvertAll(item => item.AsNumber(bounds));
}
