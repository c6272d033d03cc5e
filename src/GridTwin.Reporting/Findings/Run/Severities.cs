using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Tells a stranded driver from a minute's clipping.</summary>
internal sealed class Severities(Site site, IReadOnlyList<ShortDriver> drivers)
{
    private const double SlightShortfallKwh = 1;
    private const double StrandingKwh = 5;
    private const double StrandingShareOfNeed = 0.1;
    private const double BriefMinutes = 5;
    private const double SlightShareOfLimit = 0.02;
    private const double GrossShareOfLimit = 0.25;
    private const double SlightBlackoutKwh = 0.1;

    private readonly ILookup<Violation, ShortDriver> _drivers = drivers.ToLookup(driver => driver.Violation);
    private readonly Dictionary<string, Asset> _assets = site.Assets.ToDictionary(asset => asset.Id);

    public static Severity Of(ShortDriver driver) =>
        driver.ShortfallKwh >= Math.Clamp(StrandingShareOfNeed * driver.NeededKwh, SlightShortfallKwh, StrandingKwh)
            ? Severity.Failure
            : Severity.Warning;

    public Severity Of(Violation violation) => Of([violation]);

    /// <summary>For violations of one kind.</summary>
    public Severity Of(IReadOnlyList<Violation> alike)
    {
        if (alike[0].Kind == Violation.ShortfallKind)
            return alike.SelectMany(violation => _drivers[violation]).Select(Of).Append(Severity.Warning).Max();

        var isBrief = SiteLimits.MinutesCoveredBy(alike) < BriefMinutes;
        return ViolationKind.Of(alike[0].Kind).Nature switch
        {
            ViolationNature.Blackout => IsSlightBlackout(alike) ? Severity.Warning : Severity.Failure,
            ViolationNature.Excess => IsHarmfulExcess(alike) ? Severity.Failure : Severity.Warning,
            ViolationNature.Refusal when isBrief => Severity.Info,
            _ => Severity.Warning,
        };
    }

    private static bool IsSlightBlackout(IReadOnlyList<Violation> alike) =>
        alike[0].Unit == "kW"
        && alike.Sum(violation => violation.Worst * violation.Start.HoursUntil(violation.End)) < SlightBlackoutKwh;

    private bool IsHarmfulExcess(IReadOnlyList<Violation> alike)
    {
        var notSlight = alike.Where(violation => ShareOfLimit(violation) is null or >= SlightShareOfLimit).ToList();
        return SiteLimits.MinutesCoveredBy(notSlight) >= BriefMinutes
            || notSlight.Exists(violation => ShareOfLimit(violation) >= GrossShareOfLimit);
    }

    /// <summary>Null where the excess cannot be set against a limit.</summary>
    private double? ShareOfLimit(Violation violation)
    {
        var limit = violation.Kind switch
        {
            Grid.ImportLimitKind => site.Grid?.ImportLimitKw.At(violation.Start),
            Grid.ExportLimitKind => site.Grid?.ExportLimitKw.At(violation.Start),
            Incomer.CurrentLimitKind => Incomer.Of(_assets[violation.Asset])?.StatedLimitA,
            _ => null,
        };
        return limit > 0 ? violation.Worst / limit : null;
    }
}
