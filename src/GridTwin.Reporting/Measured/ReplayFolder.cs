using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A replay's summary, its series and its report.</summary>
internal sealed class ReplayFolder(Replay replay, Provenance provenance)
{
    public const string SeriesFile = "replay.csv";
    public const string DriftKey = "drift";

    private static readonly Quantity[] Levels = [Quantity.Soc, Quantity.StoredKwh, Quantity.PressureBar];

    public static IEnumerable<string> OwnNames => [SeriesFile, OutputFile.Report];

    public IReadOnlyList<ResultTable> Sheets { get; } =
    [
        ResultTable.Of(
            DriftKey,
            "Drift",
            replay.Drifts,
            [
                new("asset", "Asset", drift => drift.Asset),
                new("signal", "Signal", drift => drift.Signal),
                new("status", "Status", drift => drift.Status),
                new("since", null, drift => drift.Since is { } since ? Text.Utc(since) : null),
                new("since_local", "Since", drift =>
                    drift.Since is { } since ? Text.Local(since, replay.Site.Time.Zone) : ""
                ),
                new("remark", "Remark", drift => drift.Remark),
                new("ratio", "Measured / simulated", drift => drift.Ratio, Places: 3),
                new("standard_error", "Standard error", drift => drift.StandardError, Places: 3),
            ],
            isMarked: drift => drift.Since is not null
        ),
        ResultTable.Of(
            "errors",
            "Measured less simulated",
            replay
                .Assets.SelectMany(Signals)
                .Select(signal =>
                    (
                        signal.Asset,
                        signal.Name,
                        Errors: signal.Measured.Zip(signal.Simulated, (a, b) => a - b).Where(double.IsFinite).ToList()
                    )
                )
                .Where(signal => signal.Errors.Count > 0),
            [
                new("asset", "Asset", signal => signal.Asset),
                new("signal", "Signal", signal => signal.Name),
                new("steps", "Steps", signal => signal.Errors.Count),
                new("mean", "Mean", signal => signal.Errors.Average(), Places: 3),
                new("rms", "RMS", signal => Math.Sqrt(signal.Errors.Average(error => error * error)), Places: 3),
                new("largest", "Largest", signal => signal.Errors.MaxBy(Math.Abs), Places: 3),
            ]
        ),
    ];

    public string Verdict =>
        replay.Drifts.Where(drift => drift.Since is not null).ToList() is [_, ..] drifts
            ? string.Join(
                ' ',
                drifts.Select(drift =>
                    $"{drift.Asset} has drifted since {Text.Local(drift.Since ?? default, Steps.Zone)}. {drift.Remark}"
                )
            )
        : replay.Drifts.Count(drift => drift.Ratio is not null) is > 0 and var judged
            ? $"No drift in {Text.Count(judged, "signal")}."
        : "Nothing could be judged for drift.";

    private TimeGrid Steps => replay.Site.Time;

    public JsonObject Summary() =>
        Json.Object([
            ("format", Reporting.Summary.Format),
            ("twin", replay.Site.Name),
            ("controller", provenance.Controller),
            ("verdict", replay.HasDrift ? "fail" : "pass"),
            ("start", Text.Utc(Steps.Start)),
            ("end", Text.Utc(Steps.End)),
            .. Sheets.Select(sheet => (sheet.Key, (JsonNode?)sheet.ToJson())),
        ]);

    public IEnumerable<OutputFile> Files() =>
        [
            new(SeriesFile, WriteSeries),
            OutputFile.Of(OutputFile.Report, Html()),
            .. OutputFile.Closing(provenance, Summary()),
        ];

    private static IEnumerable<(string Asset, string Name, double[] Measured, double[] Simulated)> Signals(
        AssetReplay each
    ) =>
        [
            (each.Asset.Id, Measurements.PowerKw, each.MeasuredKw, each.SimulatedKw),
            .. each.Level is null
                ? []
                : new[] { (each.Asset.Id, each.Level.Name, each.MeasuredLevel, each.SimulatedLevel) },
        ];

    private void WriteSeries(TextWriter writer)
    {
        static double? Known(double value) => double.IsFinite(value) ? value : null;
        var csv = new CsvFile(writer).Header([
            "time",
            "asset",
            "measured_kw",
            "simulated_kw",
            "deviation_kw",
            .. Levels.SelectMany(level => new[] { $"measured_{level.Name}", $"simulated_{level.Name}" }),
        ]);
        for (var step = 0; step < Steps.Count; step++)
        {
            foreach (
                var each in replay.Assets.Where(each =>
                    Array.Exists(
                        [each.MeasuredKw[step], each.SimulatedKw[step], each.MeasuredLevel[step]],
                        double.IsFinite
                    )
                )
            )
            {
                csv.Time(Steps.At(step))
                    .Text(each.Asset.Id)
                    .Number(Known(each.MeasuredKw[step]))
                    .Number(Known(each.SimulatedKw[step]))
                    .Number(Known(each.MeasuredKw[step] - each.SimulatedKw[step]));
                foreach (var level in Levels)
                {
                    csv.Number(level == each.Level ? Known(each.MeasuredLevel[step]) : null)
                        .Number(level == each.Level ? Known(each.SimulatedLevel[step]) : null);
                }

                csv.EndRow();
            }
        }
    }

    private string Html()
    {
        var charts = replay
            .Assets.SelectMany(Signals)
            .Where(signal => signal.Measured.Any(double.IsFinite))
            .Select(signal =>
                Plots.OverTime(
                    $"{signal.Asset}: {signal.Name}",
                    signal.Name,
                    Steps,
                    [
                        ("measured", signal.Measured),
                        ("simulated", signal.Simulated),
                        ("measured less simulated", [.. signal.Measured.Zip(signal.Simulated, (a, b) => a - b)]),
                    ]
                )
            );
        var body =
            $"{Page.Banner(Verdict, !replay.HasDrift)}{Page.Section(Sheets[0].Listing)}<div class=\"cards plots\">{string.Concat(charts)}</div>{Page.Section(Sheets[1].Listing)}";
        return Page.Document(replay.Site.Name, $"replay · {Page.Period(Steps)}", body, provenance);
    }
}
