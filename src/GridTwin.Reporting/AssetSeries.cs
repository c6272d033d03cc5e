using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The named series of each asset, one value a step, as <c>timeseries.csv</c> and InfluxDB both hold them.</summary>
internal static class AssetSeries
{
    private static readonly (string Name, Func<RunRecord, string, double[]?> Values)[] Columns =
    [
        ("planned_kw", (record, id) => record.Planned.Trace.PowerKw(id)),
        ("realised_kw", (record, id) => record.Realised?.Trace.PowerKw(id)),
        ("deviation_kw", (record, id) =>
            record
                .Realised?.Trace.PowerKw(id)
                .Zip(record.Planned.Trace.PowerKw(id), (realised, planned) => realised - planned)
                .ToArray()
        ),
        .. (
            (Quantity[])[Quantity.Soc, Quantity.StoredKwh, Quantity.PressureBar, Quantity.BuyPrice, Quantity.SellPrice]
        ).SelectMany(quantity => new[] { Planned(quantity), Realised(quantity) }),
        Realised(Quantity.Health),
        Realised(Quantity.LossKwh),
        Realised(Quantity.CarsParked),
        Planned(Quantity.ConnectionLossKwh),
        Realised(Quantity.ConnectionLossKwh),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Columns.Select(column => column.Name)];

    /// <summary>In the order of <see cref="Names"/>. A series that does not apply to the asset is null.</summary>
    public static double[]?[] Of(RunRecord record, Asset asset) =>
        [.. Columns.Select(column => column.Values(record, asset.Id))];

    private static (string, Func<RunRecord, string, double[]?>) Planned(Quantity quantity) =>
        ($"planned_{quantity.Name}", (record, id) => record.Planned.Trace[id].Find(quantity));

    private static (string, Func<RunRecord, string, double[]?>) Realised(Quantity quantity) =>
        ($"realised_{quantity.Name}", (record, id) => record.Realised?.Trace[id].Find(quantity));
}
