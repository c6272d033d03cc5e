using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A calibration's summary, its tables and its overlay.</summary>
internal sealed class CalibrationFolder(IReadOnlyList<AssetCalibration> assets, Provenance provenance)
{
    public const string OverlayFile = "overlay.yaml";

    public static IEnumerable<string> OwnNames => [OverlayFile, OutputFile.Report];

    public IReadOnlyList<ResultTable> Tables { get; } = [ParameterTable(assets), HeldOutTable(assets)];

    public JsonObject Summary()
    {
        var summary = new JsonObject { ["format"] = Reporting.Summary.Format, ["twin"] = provenance.Site.Name };
        foreach (var table in Tables)
            summary.Add(table.Key, table.ToJson());
        return summary;
    }

    public IEnumerable<OutputFile> Files(string overlayYaml) =>
        [
            OutputFile.Of(OverlayFile, overlayYaml),
            .. Tables.Select(table => table.ToCsvFile()),
            OutputFile.Of(OutputFile.Report, Html()),
            .. OutputFile.Closing(provenance, Summary()),
        ];

    private static ResultTable ParameterTable(IReadOnlyList<AssetCalibration> assets)
    {
        var rows = assets.SelectMany(fit => fit.Estimates, (fit, estimate) => new ParameterRow(fit.Asset.Id, estimate));
        ResultColumn<ParameterRow>[] columns =
        [
            new("asset", "Asset", row => row.AssetId),
            new("parameter", "Parameter", row => row.Estimate.Parameter.Key),
            new("status", "Status", row => row.IsFitted ? "fitted" : "not_determined"),
            new("stated", "In the twin", row => row.Estimate.Parameter.Stated, Places: 4),
            new("fitted", "Fitted", row => row.IsFitted ? row.Estimate.Value : null, Places: 4),
            new("ci95", "± (95%)", row => row.Estimate.HalfWidth, Places: 4),
        ];
        return ResultTable.Of("parameters", "Parameters", rows, columns);
    }

    private static ResultTable HeldOutTable(IReadOnlyList<AssetCalibration> assets)
    {
        ResultColumn<AssetCalibration>[] columns =
        [
            new("asset", "Asset", fit => fit.Asset.Id),
            new("remark", "Remark", fit => fit.Remark),
            new("unit", "Unit", fit => fit.Unit),
            new("rms_before", "RMS before", fit => fit.RmsBefore, Places: 3),
            new("rms_after", "RMS after", fit => fit.RmsAfter, Places: 3),
        ];
        const string Note = "The last quarter of the data is not used in the fit.";
        return ResultTable.Of("held_out", "Error on held-out data", assets, columns, Note);
    }

    private string Html()
    {
        var subtitle = $"calibration · {Page.Period(provenance.Site.Time)}";
        var body = Page.Sections(Tables.Select(table => table.Display));
        return Page.Document(provenance.Site.Name, subtitle, body, provenance);
    }

    private sealed record ParameterRow(string AssetId, ParameterEstimate Estimate)
    {
        public bool IsFitted => Estimate.HalfWidth is not null;
    }
}
