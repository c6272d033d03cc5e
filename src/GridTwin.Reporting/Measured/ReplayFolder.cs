using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A replay's summary, its series and its report.</summary>
internal sealed class ReplayFolder(Replay replay, Provenance provenance)
{
    public const string SeriesFile = "replay.csv";
    public const string DriftKey = "drift";

    private static readonly Quantity[] Levels = [Quantity.Soc, Quantity.StoredKwh, Quantity.PressureBar];

    private readonly ResultTable _drifts = DriftTable(replay);
    private readonly ResultTable _errors = ErrorTable(replay);

    public static IEnumerable<string> OwnNames => [SeriesFile, OutputFile.Report];

    public IReadOnlyList<ResultTable> Tables => [_drifts, _errors];

    public string Verdict
    {
        get
        {
            var drifted = replay.Drifts.Where(drift => drift.Since is not null).ToList();
            if (drifted.Count > 0)
                return string.Join(' ', drifted.Select(Describe));

            var judged = replay.Drifts.Count(drift => drift.Ratio is not null);
            return judged > 0 ? $"No drift in {Text.Count(judged, "signal")}." : "No signal could be tested for drift.";
        }
    }

    private TimeGrid Time => replay.Site.Time;

    public JsonObject Summary() =>
        new()
        {
            ["format"] = Reporting.Summary.Format,
            ["twin"] = replay.Site.Name,
            ["controller"] = provenance.Controller,
            ["verdict"] = replay.HasDrift ? "fail" : "pass",
            ["start"] = Text.Utc(Time.Start),
            ["end"] = Text.Utc(Time.End),
            [_drifts.Key] = _drifts.ToJson(),
            [_errors.Key] = _errors.ToJson(),
        };

    public IEnumerable<OutputFile> Files() =>
        [
            new OutputFile(SeriesFile, WriteSeries),
            OutputFile.Of(OutputFile.Report, Html()),
            .. OutputFile.Closing(provenance, Summary()),
        ];

    private static ResultTable DriftTable(Replay replay)
    {
        var zone = replay.Site.Time.Zone;
        ResultColumn<Drift>[] columns =
        [
            new("asset", "Asset", drift => drift.Asset),
            new("signal", "Signal", drift => drift.Signal),
            new("status", "Status", drift => drift.Status),
            new("since", Heading: null, drift => drift.Since is { } since ? Text.Utc(since) : null),
            new("since_local", "Since", drift => drift.Since is { } since ? Text.Local(since, zone) : ""),
            new("remark", "Remark", drift => drift.Remark),
            new("ratio", "Measured / simulated", drift => drift.Ratio, Places: 3),
            new("standard_error", "Standard error", drift => drift.StandardError, Places: 3),
        ];
        return ResultTable.Of(DriftKey, "Drift", replay.Drifts, columns, isMarked: drift => drift.Since is not null);
    }

    private static ResultTable ErrorTable(Replay replay)
    {
        var rows = ReplaySignal
            .AllOf(replay)
            .Select(signal => new ErrorRow(signal, [.. signal.Errors().Where(double.IsFinite)]))
            .Where(row => row.Errors.Count > 0);
        ResultColumn<ErrorRow>[] columns =
        [
            new("asset", "Asset", row => row.Signal.Asset),
            new("signal", "Signal", row => row.Signal.Name),
            new("steps", "Steps", row => row.Errors.Count),
            new("mean", "Mean", row => row.Errors.Average(), Places: 3),
            new("rms", "RMS", row => Math.Sqrt(row.Errors.Average(error => error * error)), Places: 3),
            new("largest", "Largest", row => row.Errors.MaxBy(Math.Abs), Places: 3),
        ];
        return ResultTable.Of("errors", "Measured minus simulated", rows, columns);
    }

    private static double? FiniteOrNull(double value) => double.IsFinite(value) ? value : null;

    private static bool HasValueAt(AssetReplay asset, int step) =>
        double.IsFinite(asset.MeasuredKw[step])
        || double.IsFinite(asset.SimulatedKw[step])
        || double.IsFinite(asset.MeasuredLevel[step]);

    private string Describe(Drift drift) =>
        $"{drift.Asset} has drifted since {Text.Local(drift.Since ?? default, Time.Zone)}. {drift.Remark}";

    private void WriteSeries(TextWriter writer)
    {
        var levelColumns = Levels.SelectMany(level => new[] { $"measured_{level.Name}", $"simulated_{level.Name}" });
        string[] columns = ["time", "asset", "measured_kw", "simulated_kw", "deviation_kw", .. levelColumns];
        var csv = new CsvFile(writer).Header(columns);
        for (var step = 0; step < Time.Count; step++)
        {
            foreach (var asset in replay.Assets)
            {
                if (HasValueAt(asset, step))
                    WriteRow(csv, asset, step);
            }
        }
    }

    private void WriteRow(CsvFile csv, AssetReplay asset, int step)
    {
        csv.Time(Time.At(step)).Text(asset.Asset.Id);
        csv.Number(FiniteOrNull(asset.MeasuredKw[step]));
        csv.Number(FiniteOrNull(asset.SimulatedKw[step]));
        csv.Number(FiniteOrNull(asset.MeasuredKw[step] - asset.SimulatedKw[step]));
        foreach (var level in Levels)
        {
            var applies = level == asset.Level;
            csv.Number(applies ? FiniteOrNull(asset.MeasuredLevel[step]) : null);
            csv.Number(applies ? FiniteOrNull(asset.SimulatedLevel[step]) : null);
        }

        csv.EndRow();
    }

    private string Html()
    {
        var charts = ReplaySignal.AllOf(replay).Where(signal => signal.Measured.Any(double.IsFinite)).Select(Chart);
        var body =
            Page.Banner(Verdict, isGood: !replay.HasDrift)
            + Page.Section(_drifts.Display)
            + Page.Div("cards plots", charts)
            + Page.Section(_errors.Display);
        return Page.Document(replay.Site.Name, $"replay · {Page.Period(Time)}", body, provenance);
    }

    private string Chart(ReplaySignal signal)
    {
        (string Label, double[] Values)[] series =
        [
            ("measured", signal.Measured),
            ("simulated", signal.Simulated),
            ("measured minus simulated", [.. signal.Errors()]),
        ];
        return Plots.OverTime($"{signal.Asset}: {signal.Name}", unit: signal.Name, Time, series);
    }

    private sealed record ErrorRow(ReplaySignal Signal, List<double> Errors);
}
