using System.CommandLine;
using System.Globalization;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin calibrate</c> fits the twin's parameters to telemetry, and writes them as an overlay.</summary>
internal static class CalibrateCommand
{
    private const string Name = "calibrate";

    public static Command Create() =>
        TwinCommand.Create(
            Name,
            description: "Fit capacities, efficiencies, converter losses and yields to telemetry, and write "
                + "them to a file for --overlay.",
            example: "gridtwin calibrate site.yaml --measured meters.csv --last 14d",
            options: [.. MeasuredSource.Options, OutFolder.Out, OutFolder.Force],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var source = new MeasuredSource(call);
        var chooseFolder = OutFolder.Prepare(call, Name, CalibrationFolder.OwnNames);
        var measured = await source.ReadAsync().ConfigureAwait(false);
        var fits = await call.ComputeAsync("Fitting", new Calibration(measured).OfAll).ConfigureAwait(false);
        if (fits.Count == 0)
        {
            throw InputError.About(
                call.TwinPath,
                "The twin has nothing that can be calibrated.",
                "Only batteries, hydrogen storage, PV and wind can be calibrated."
            );
        }

        var results = new CalibrationFolder(fits, source.CreateProvenance(measured));
        var folder = chooseFolder();
        ResultFolder.Write(folder, results.Files(OverlayYaml(fits, measured.Steps)), call.Cancellation);

        call.Terminal.PrintJson(results.Summary());
        foreach (var table in results.Tables)
            call.Terminal.Show(table.Display);
        call.Terminal.Note($"To use it: {RunCommandLine(call, folder)}");
        return ExitCode.Done;
    }

    private static string OverlayYaml(IEnumerable<AssetCalibration> fits, TimeGrid period)
    {
        Node overlay = new MapNode(default, []);
        foreach (var fit in fits)
        {
            foreach (var parameter in fit.Overlay)
            {
                string[] path = ["assets", fit.Asset.Id, .. parameter.Key.Split('.')];
                overlay = Node.Merge(overlay, NestUnder(path, parameter.Value));
            }
        }

        var header = $"# Fitted to telemetry from {Text.Utc(period.Start)} to {Text.Utc(period.End)}.";
        return $"{header}\n{YamlText.Write(overlay, new Dictionary<Node, Node>())}";
    }

    /// <summary>Turns the path a, b and the value 1 into <c>{a: {b: 1}}</c>.</summary>
    private static Node NestUnder(IEnumerable<string> path, double value)
    {
        Node node = ScalarNode.Of(value.ToString("G5", CultureInfo.InvariantCulture));
        foreach (var key in path.Reverse())
            node = new MapNode(default, [new Entry(key, default, node)]);
        return node;
    }

    private static string RunCommandLine(Invocation call, string folder)
    {
        var earlierOverlays = call.WordsFor(TwinCommand.Overlay);
        var overlay = Path.Combine(folder, CalibrationFolder.OverlayFile);
        return Provenance.CommandLine(["run", call.TwinPath, .. earlierOverlays, TwinCommand.Overlay.Name, overlay]);
    }
}
