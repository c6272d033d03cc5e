namespace GridTwin.Files;

/// <summary>Reads one item of <c>reality.faults</c>.</summary>
internal sealed class FaultReader(Site site, ReadContext context)
{
    // Every other size is a fraction.
    private static readonly Dictionary<FaultKind, Bounds> SizeBounds = new()
    {
        [FaultKind.GridLimit] = Bounds.NotNegative,
        [FaultKind.PriceSpike] = Bounds.Any,
        [FaultKind.HeatWave] = Bounds.Between(0, 40),
    };

    public FaultRisk? Read(Section section)
    {
        var kind = section.Required("kind").AsChoice([.. FaultKind.All.Select(known => (known.Name, known))]);
        if (kind is null)
        {
            section.SkipOtherKeys();
            return null;
        }

        if (
            site.Grid is null
            && (kind == FaultKind.Outage || kind == FaultKind.GridLimit || kind == FaultKind.PriceSpike)
        )
        {
            section.Self.Error("needs a grid, and the site has none.", "Remove the fault.");
        }

        if (kind == FaultKind.ReserveCall && site.Reserve is not { IsEnergy: false })
        {
            section.Self.Warn(
                "has no effect, since the site holds no reserve that can be called.",
                "Add an asset of 'type: reserve', or remove the fault."
            );
        }

        var risk = new FaultRisk(
            ReadPattern(section, kind),
            null,
            0,
            0,
            24,
            DistributionReader.OfHours(section.Required("for")),
            ReadSize(section, kind, SizeBounds.GetValueOrDefault(kind, Bounds.Fraction))
        );
        if (section.Optional("per_day") is not { } rate)
            return AtSetTime(section, risk);

        section.Forbid("per_day", "at", "chance");
        risk = risk with { Rate = rate.AsNumber(Bounds.Between(0, 1000)) };
        if (section.Optional("between") is not { } between)
            return risk;
        if (between.AsList().ConvertAll(DistributionReader.ClockHours) is [var from, var to] && !(from >= to))
            return risk with { FromHour = from, ToHour = to };
        between.Error("should be two times of day, the earlier first.", "Write it like [\"08:00\", \"18:00\"].");
        return risk;
    }

    private static Distribution ReadSize(Section section, FaultKind kind, Bounds bounds)
    {
        if (kind.SizeKey is not { } key || (kind.DefaultSize is not null && section.Optional(key) is null))
            return Distribution.Exactly(kind.DefaultSize ?? 0);
        return key == FaultKind.DelayKey
            ? DistributionReader.OfHours(section.Required(key))
            : DistributionReader.OfNumbers(section.Required(key), bounds);
    }

    private FaultRisk AtSetTime(Section section, FaultRisk risk)
    {
        var field = section.Required("at");
        var at = field.AsInstant(context.Time.Zone);
        if (
            at is { } start
            && context.HasTime
            && (start >= context.Time.End || start.PlusHours(risk.Hours.Along(1)) <= context.Time.Start)
        )
        {
            field.Warn(
                "lies outside the run, so the fault has no effect.",
                "Move it into the run, or give a rate with 'per_day'."
            );
        }

        return risk with
        {
            At = at ?? context.Time.Start,
            Rate = section.Number("chance", Bounds.Fraction, 1),
        };
    }

    private Fault ReadPattern(Section section, FaultKind kind)
    {
        var fault = new Fault(kind, default, default, 0)
        {
            Notice = kind.IsPhysical ? section.Optional("notice")?.AsDuration() : null,
        };
        if (kind == FaultKind.HeatWave)
            return fault with { LoadPerC = section.Number("load_per_c", Bounds.Fraction, 0.02) };
        if (
            kind == FaultKind.LatePlanner
            || kind == FaultKind.SilentPlanner
            || (kind.IsPhysical && kind != FaultKind.Failure)
        )
        {
            return fault;
        }

        var field = kind == FaultKind.Failure ? section.Required("asset") : section.Optional("asset");
        var id = field?.AsText();
        var asset = site.Assets.FirstOrDefault(known => known.Id == id);
        if (id is not null && asset is null)
        {
            field?.Error(
                $"is {Spelling.Quote(id)}, which is not an asset of the twin.",
                Spelling.Suggest(id, [.. site.Assets.Select(known => known.Id)])
            );
        }

        if (kind != FaultKind.Failure)
            return fault with { AssetId = id };

        if (asset is Grid or Load or Reserve)
        {
            field?.Error(
                $"is a {asset.Type}, which cannot fail.",
                "For the grid, use 'kind: outage' or 'kind: grid_limit'."
            );
        }

        var chargers = asset is CarPark or null ? section.Optional("chargers")?.AsWholeNumber(Bounds.Positive) : null;
        return fault with { AssetId = id, Chargers = chargers ?? int.MaxValue };
    }
}
