using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The series of each asset, one value a step, as <c>timeseries.csv</c> and InfluxDB hold them.</summary>
internal static class AssetSeries
{
    private static readonly Column[] Columns =
    [
        new("planned_kw", (record, id) => record.Planned.Trace.PowerKw(id)),
        new("realised_kw", (record, id) => record.Realised?.Trace.PowerKw(id)),
        new("deviation_kw", DeviationKw),
        .. PlannedAndRealised(Quantity.Soc),
        .. PlannedAndRealised(Quantity.StoredKwh),
        .. PlannedAndRealised(Quantity.PressureBar),
        .. PlannedAndRealised(Quantity.BuyPrice),
        .. PlannedAndRealised(Quantity.SellPrice),
        Realised(Quantity.Health),
        Realised(Quantity.LossKwh),
        Realised(Quantity.CarsParked),
        .. PlannedAndRealised(Quantity.ConnectionLossKwh),
        .. Quantity.CurrentA.SelectMany(PlannedAndRealised),
        .. PlannedAndRealised(Quantity.LimitA),
        .. PlannedAndRealised(Quantity.LoadingPercent),
        Realised(Quantity.TripHeatPercent),
        .. PlannedAndRealised(Quantity.HotSpotC),
        .. PlannedAndRealised(Quantity.TopOilC),
        .. PlannedAndRealised(Quantity.LifeUsedMin),
        .. PlannedAndRealised(Quantity.LowestVoltagePu),
        .. PlannedAndRealised(Quantity.HighestVoltagePu),
        .. PlannedAndRealised(Quantity.LineLossKwh),
        new("realised_import_limit_kw", ImportLimitKw),
        new("realised_headroom_kw", HeadroomKw),
        Realised(Quantity.CalledKwh),
        Realised(Quantity.UndeliveredKwh),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Columns.Select(column => column.Name)];

    /// <summary>In the order of <see cref="Names"/>. A series that does not apply to the asset is null.</summary>
    public static double[]?[] Of(RunRecord record, Asset asset) =>
        [.. Columns.Select(column => column.Values(record, asset.Id))];

    private static double[]? DeviationKw(RunRecord record, string assetId)
    {
        if (record.Realised is null)
            return null;

        var realisedKw = record.Realised.Trace.PowerKw(assetId);
        var plannedKw = record.Planned.Trace.PowerKw(assetId);
        return Differences(realisedKw, plannedKw);
    }

    private static double[]? ImportLimitKw(RunRecord record, string assetId) =>
        record.Realised?.Site.Grid is { } grid && grid.Id == assetId
            ? grid.ImportLimitKw.Means(record.Site.Time)
            : null;

    private static double[]? HeadroomKw(RunRecord record, string assetId) =>
        ImportLimitKw(record, assetId) is { } limitKw
            ? Differences(limitKw, record.Outcome.Trace.PowerKw(assetId))
            : null;

    private static double[] Differences(double[] from, double[] less)
    {
        var differences = new double[from.Length];
        for (var step = 0; step < from.Length; step++)
            differences[step] = from[step] - less[step];
        return differences;
    }

    private static Column[] PlannedAndRealised(Quantity quantity) => [Planned(quantity), Realised(quantity)];

    private static Column Planned(Quantity quantity) =>
        new($"planned_{quantity.Name}", (record, id) => record.Planned.Trace[id].Find(quantity));

    private static Column Realised(Quantity quantity) =>
        new($"realised_{quantity.Name}", (record, id) => record.Realised?.Trace[id].Find(quantity));

    private sealed record Column(string Name, Func<RunRecord, string, double[]?> Values);
}
