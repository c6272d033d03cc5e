using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A calibration's summary, its tables and its overlay.</summary>
internal sealed class CalibrationFolder(IReadOnlyList<AssetCalibration> assets, Provenance provenance)
{
    public const string OverlayFile = "overlay.yaml";

    public static IEnumerable<string> OwnNames => [OverlayFile, OutputFile.Report];

    public IReadOnlyList<ResultTable> Sheets { get; } =
    [
        ResultTable.Of(
            "parameters",
            "Parameters",
            assets.SelectMany(fit => fit.Estimates.Select(estimate => (fit.Asset.Id, Estimate: estimate))),
            [
                new("asset", "Asset", row => row.Id),
                new("parameter", "Parameter", row => row.Estimate.Unknown.Key),
                new("status", "Status", row => row.Estimate.HalfWidth is null ? "not_determined" : "fitted"),
                new("stated", "In the twin", row => row.Estimate.Unknown.Stated, Places: 4),
                new("fitted", "Fitted", row => row.Estimate.HalfWidth is null ? null : row.Estimate.Value, Places: 4),
                new("ci95", "± (95%)", row => row.Estimate.HalfWidth, Places: 4),
            ]
        ),
        ResultTable.Of(
            "held_out",
            "Error on held-out data",
            assets,
            [
                new("asset", "Asset", fit => fit.Asset.Id),
                new("remark", "Remark", fit => fit.Remark),
                new("unit", "Unit", fit => fit.Unit),
                new("rms_before", "RMS before", fit => fit.RmsBefore, Places: 3),
                new("rms_after", "RMS after", fit => fit.RmsAfter, Places: 3),
            ],
            "The last quarter of the data is not used in the fit."
        ),
    ];

    public JsonObject Summary() =>
        Json.Object([
            ("format", Reporting.Summary.Format),
            ("twin", provenance.Site.Name),
            .. Sheets.Select(sheet => (sheet.Key, (JsonNode?)sheet.ToJson())),
        ]);

    public IEnumerable<OutputFile> Files(string overlayYaml) =>
        [
            OutputFile.Of(OverlayFile, overlayYaml),
            .. Sheets.Select(sheet => new OutputFile($"{sheet.Key}.csv", sheet.WriteCsv)),
            OutputFile.Of(
                OutputFile.Report,
                Page.Document(
                    provenance.Site.Name,
                    $"calibration · {Page.Period(provenance.Site.Time)}",
                    string.Concat(Sheets.Select(sheet => Page.Section(sheet.Listing))),
                    provenance
                )
            ),
            .. OutputFile.Closing(provenance, Summary()),
        ];
}
