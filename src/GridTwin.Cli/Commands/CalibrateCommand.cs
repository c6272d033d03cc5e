using System.CommandLine;
using System.Globalization;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class CalibrateCommand
{
    public static Command Create() =>
        TwinCommand.Create(
            "calibrate",
            "Fit capacities, efficiencies, converter curves and yields to telemetry, and write an overlay for the twin.",
            "gridtwin calibrate site.yaml --measured meters.csv --last 14d",
            [.. MeasuredSource.Options, OutFolder.Out, OutFolder.Force],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var (terminal, source, chooseFolder) = (
            call.Terminal,
            new MeasuredSource(call),
            OutFolder.Choose(call, "calibrate", CalibrationFolder.OwnNames)
        );
        var measured = await source.ReadAsync().ConfigureAwait(false);
        var assets = await terminal
            .WithProgressAsync(
                "Fitting",
                () => null,
                Task.Run(new Calibration(measured).OfAll).WaitAsync(call.Cancellation)
            )
            .ConfigureAwait(false);
        if (assets.Count == 0)
        {
            throw new InputException(
                new(call.TwinPath, 0),
                "The twin has nothing that can be calibrated.",
                "Batteries, hydrogen, PV and wind can be."
            );
        }

        var (results, folder) = (new CalibrationFolder(assets, source.Provenance(measured)), chooseFolder());
        SafeFiles.Write(
            folder,
            results.Files(
                $"# Fitted to telemetry from {Text.Utc(measured.Steps.Start)} to {Text.Utc(measured.Steps.End)}.\n{OverlayOf(assets)}"
            ),
            call.Cancellation
        );
        terminal.Document(results.Summary());
        foreach (var sheet in results.Sheets)
            terminal.Show(sheet.Listing);
        terminal.Note(
            $"To use it: {Provenance.CommandLine(["run", call.TwinPath, .. call.Given(TwinCommand.Overlay), TwinCommand.Overlay.Name, Path.Combine(folder, CalibrationFolder.OverlayFile)])}"
        );
        return ExitCode.Done;
    }

    private static string OverlayOf(IEnumerable<AssetCalibration> assets)
    {
        static Node Under(IEnumerable<string> path, double value) =>
            path.Reverse()
                .Aggregate((Node)ScalarNode.Of(value.ToString("G5", CultureInfo.InvariantCulture)), (inner, key) =>
                    new MapNode(default, [new(key, default, inner)])
                );

        var keys = assets.SelectMany(fit =>
            fit.Overlay.Select(key => Under(["assets", fit.Asset.Id, .. key.Key.Split('.')], key.Value))
        );
        return YamlText.Write(keys.Aggregate((Node)new MapNode(default, []), Node.Merge), new Dictionary<Node, Node>());
    }
}
