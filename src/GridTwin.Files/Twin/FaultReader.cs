namespace GridTwin.Files;

/// <summary>Reads <c>reality.faults</c>: what may go wrong, how badly, and when or how often.</summary>
internal sealed class FaultReader(Site site, ReadContext context)
{
    private static readonly FaultKind[] GridFaults = [FaultKind.Outage, FaultKind.GridLimit, FaultKind.PriceSpike];
    private static readonly FaultKind[] PlannerFaults = [FaultKind.LatePlanner, FaultKind.SilentPlanner];

    // The size of every other kind is a fraction or a delay.
    private static readonly Dictionary<FaultKind, Bounds> SizeBounds = new()
    {
        [FaultKind.GridLimit] = Bounds.NotNegative,
        [FaultKind.PriceSpike] = Bounds.Any,
        [FaultKind.HeatWave] = Bounds.Between(0, 40),
    };

    public List<FaultRisk> ReadAll(Field? field)
    {
        var risks = new List<FaultRisk>();
        foreach (var item in field?.AsList() ?? [])
        {
            if (item.AsSection(Read) is { } risk)
                risks.Add(risk);
        }

        return risks;
    }

    private static Distribution ReadSize(Section section, FaultKind kind)
    {
        if (kind.SizeKey is not { } key)
            return Distribution.Exactly(kind.DefaultSize ?? 0);
        if (kind.DefaultSize is { } defaultSize && section.Optional(key) is null)
            return Distribution.Exactly(defaultSize);

        var field = section.Required(key);
        return key == FaultKind.DelayKey
            ? DistributionReader.OfHours(field)
            : DistributionReader.OfNumbers(field, SizeBounds.GetValueOrDefault(kind, Bounds.Fraction));
    }

    private static FaultRisk AtRandomTimes(FaultRisk risk, Field perDay, Section section)
    {
        section.Forbid("per_day", "at", "chance");
        risk = risk with { Rate = perDay.AsNumber(Bounds.Between(0, 1000)) };
        if (section.Optional("between") is not { } between)
            return risk;

        var hours = between.AsList().ConvertAll(DistributionReader.ClockHours);
        if (hours is not [var fromHour, var toHour] || fromHour >= toHour)
        {
            between.Error("should be two times of day, the earlier first.", "Write it like [\"08:00\", \"18:00\"].");
            return risk;
        }

        return risk with
        {
            FromHour = fromHour,
            ToHour = toHour,
        };
    }

    private FaultRisk? Read(Section section)
    {
        var kind = section.Required("kind").AsChoice([.. FaultKind.All.Select(known => (known.Name, known))]);
        if (kind is null)
        {
            section.SkipOtherKeys();
            return null;
        }

        CheckAppliesToSite(kind, section.Self);
        var pattern = ReadPattern(section, kind);
        var hours = DistributionReader.OfHours(section.Required("for"));
        var size = ReadSize(section, kind);
        var risk = new FaultRisk(pattern, At: null, Rate: 0, FromHour: 0, ToHour: 24, hours, size);
        return section.Optional("per_day") is { } perDay
            ? AtRandomTimes(risk, perDay, section)
            : AtSetTime(risk, section);
    }

    private void CheckAppliesToSite(FaultKind kind, Field fault)
    {
        if (GridFaults.Contains(kind) && site.Grid is null)
            fault.Error("needs a grid, and the site has none.", "Remove the fault.");

        var hasCallableReserve = site.Reserve is { IsPartOfDischarge: false };
        if (kind == FaultKind.ReserveCall && !hasCallableReserve)
        {
            fault.Warn(
                "has no effect, since the site holds no reserve that can be called.",
                "Add an asset of 'type: reserve', or remove the fault."
            );
        }
    }

    private FaultRisk AtSetTime(FaultRisk risk, Section section)
    {
        var field = section.Required("at");
        var start = field.AsInstant(context.Time.Zone);
        if (start is not null && context.HasTime && MissesRun(start.Value, risk))
        {
            field.Warn(
                "lies outside the run, so the fault has no effect.",
                "Move it into the run, or give a rate with 'per_day'."
            );
        }

        var probability = section.Number("chance", Bounds.Fraction, fallback: 1);
        return risk with { At = start ?? context.Time.Start, Rate = probability };
    }

    private bool MissesRun(Instant start, FaultRisk risk)
    {
        if (start >= context.Time.End)
            return true;
        var longestHours = risk.Hours.ValueAt(1);
        return start.PlusHours(longestHours) <= context.Time.Start;
    }

    /// <summary>Reads all of a fault but its time and its size, which are drawn for each run.</summary>
    private Fault ReadPattern(Section section, FaultKind kind)
    {
        var notice = kind.IsPhysical ? section.Optional("notice")?.AsDuration() : null;
        var fault = new Fault(kind, Start: default, End: default, Size: 0) { Notice = notice };
        if (kind == FaultKind.HeatWave)
            return fault with { LoadPerC = section.Number("load_per_c", Bounds.Fraction, fallback: 0.02) };
        if (kind == FaultKind.Failure)
            return WithFailingAsset(fault, section);

        var concernsWholeSite = kind.IsPhysical || PlannerFaults.Contains(kind);
        return concernsWholeSite ? fault : fault with { AssetId = ReadAssetId(section.Optional("asset")) };
    }

    private Fault WithFailingAsset(Fault fault, Section section)
    {
        var field = section.Required("asset");
        var id = ReadAssetId(field);
        var asset = FindAsset(id);
        if (asset is Grid or Load or Reserve)
        {
            field.Error(
                $"is a {asset.Type}, which cannot fail.",
                "For the grid, use 'kind: outage' or 'kind: grid_limit'."
            );
        }

        // An unknown asset may be a misspelt car park, so 'chargers' is not reported as a second problem.
        var mayHaveChargers = asset is CarPark or null;
        var chargers = mayHaveChargers ? section.Optional("chargers")?.AsWholeNumber(Bounds.Positive) : null;
        return fault with { AssetId = id, Chargers = chargers ?? int.MaxValue };
    }

    private string? ReadAssetId(Field? field)
    {
        if (field?.AsText() is not { } id)
            return null;
        if (FindAsset(id) is null)
        {
            field.Error(
                $"is {Spelling.Quote(id)}, which is not an asset of the twin.",
                Spelling.Suggest(id, [.. site.Assets.Select(asset => asset.Id)])
            );
        }

        return id;
    }

    private Asset? FindAsset(string? id) => site.Assets.FirstOrDefault(asset => asset.Id == id);
}
