using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>How much of one limit is in use: that on a line in A, or that on the import or the export in kW.</summary>
/// <param name="Name">Such as <c>L1</c> or <c>Import</c>.</param>
/// <param name="Used">The size of the flow.</param>
/// <param name="Limit">What faults leave of it. Null where none is stated.</param>
/// <param name="Unit">A or kW.</param>
internal sealed record LimitUse(string Name, double Used, double? Limit, string Unit)
{
    private const double NearlyFullShare = 0.9;
    private const double ToleranceInUnit = 0.001;

    public bool IsExceeded => Used > Limit + ToleranceInUnit;

    /// <summary>Above 1 where the limit is exceeded. A limit of 0 is full without any flow.</summary>
    public double Share =>
        Limit switch
        {
            null => 0,
            0 => IsExceeded ? 2 : 1,
            var limit => Used / limit.Value,
        };

    public string Tone =>
        IsExceeded ? Reporting.Tone.Failure
        : Share >= NearlyFullShare ? Reporting.Tone.Warning
        : Reporting.Tone.Fine;

    public string Headroom =>
        Limit is { } limit ? $"{Figure.Format(Math.Abs(limit - Used), 1)} {Unit} {(IsExceeded ? "over" : "free")}" : "";

    public string Usage =>
        Limit is { } limit
            ? $"{Figure.Format(Used, 1)} of {Figure.Format(limit, double.IsInteger(limit) ? 0 : 1)} {Unit}"
            : $"{Figure.Format(Used, 1)} {Unit}";
}

/// <summary>The grid connection or a panel, as it stands.</summary>
internal sealed record SupplyReading(Device Device, IReadOnlyList<LimitUse> Limits, bool IsTripped)
{
    public static List<SupplyReading> AllOf(RunView view, IReadOnlyList<Branch> branches)
    {
        var branchById = branches.ToDictionary(branch => branch.Asset.Id);
        var isOutage = view.Site.IsOutageAt(view.Now);
        var supplies = view.Devices.Where(device => device.Asset is Grid or Panel);
        return [.. supplies.Select(device => Of(device, branchById.GetValueOrDefault(device.Id), isOutage))];
    }

    private static SupplyReading Of(Device device, Branch? branch, bool isOutage)
    {
        var meter = device.Reading.State as GridState;
        var lines = meter?.Lines ?? device.Reading.State as LineState;
        if (isOutage && meter is not null && lines is not null)
            lines = lines with { Availability = 0 };

        IEnumerable<LimitUse> onPower = meter is null ? [] : OnPower((Grid)device.Asset, meter);
        IEnumerable<LimitUse> onLines = branch is null || lines is null ? [] : OnLines(branch, lines, device.Currents);
        return new SupplyReading(device, [.. onPower, .. onLines], lines is { IsTripped: true });
    }

    private static IEnumerable<LimitUse> OnPower(Grid grid, GridState meter)
    {
        var isExporting = meter.ImportKw < -Tolerance.Kw;
        var limitKw = isExporting ? meter.ExportLimitKw : meter.ImportLimitKw;
        var isOnlyImplied = !isExporting && limitKw >= grid.ImpliedImportLimitKw - Tolerance.Kw;
        if (double.IsFinite(limitKw) && !isOnlyImplied)
            yield return new LimitUse(isExporting ? "Export" : "Import", Math.Abs(meter.ImportKw), limitKw, "kW");
    }

    private static IEnumerable<LimitUse> OnLines(Branch branch, LineState state, LineCurrents currents)
    {
        var limitA = branch.Incomer.StatedLimitA * state.Availability;
        return branch
            .Wiring.Lines.Order()
            .Select(line => new LimitUse(LineCurrents.NameOf(line), currents[line].Magnitude, limitA, "A"));
    }
}
