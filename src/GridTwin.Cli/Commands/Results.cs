using System.CommandLine;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary>Where a plan or a run goes: its folder, the terminal and InfluxDB. It is set up before the work, so that a bad option costs no time.</summary>
internal sealed class Results
{
    private static readonly Option<string?> Out = new("--out") { HelpName = "folder", Description = "The run folder: a new one under runs/." };
    private static readonly Option<bool> Force = new("--force") { Description = "Replace a run that is already in the folder." };
    private static readonly Option<string?> Influx = new("--influx") { HelpName = "url", Description = "Also write the series to InfluxDB, with credentials from INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD." };
    private static readonly Option<string> Bucket = new("--influx-bucket") { HelpName = "name", Description = "The bucket or database.", DefaultValueFactory = _ => InfluxTarget.DefaultBucket };
    private static readonly Option<string?> Organisation = new("--influx-org") { HelpName = "name", Description = "The organisation, for InfluxDB 2.x: INFLUX_ORG." };

    private readonly Invocation _call;
    private readonly Provenance _provenance;
    private readonly string? _folder;
    private readonly InfluxTarget? _influx;

    public Results(Invocation call, Provenance provenance)
    {
        (_call, _provenance, _folder) = (call, provenance, call.Arguments.GetValue(Out));
        _influx = call.Arguments.GetValue(Influx) is { } url ? Target(url, call.Arguments) : null;
        if (_folder is null) return;

        var place = new Place(Out.Name, 0);
        if (string.IsNullOrWhiteSpace(_folder) || File.Exists(_folder)) throw new InputException(place, $"{Spelling.Quote(_folder)} is not a folder.", "Name a folder, new or existing.");
        if (RunFolder.Clash(_folder) is { } file && !call.Arguments.GetValue(Force))
            throw new InputException(place, $"{_folder} already holds a {file}.", $"Choose another folder, or add {Force.Name} to replace the run.");
    }

    public static IEnumerable<Option> Options => [Out, Force, Influx, Bucket, Organisation];

    public async Task<int> DeliverAsync(RunRecord record)
    {
        var (terminal, folder) = (_call.Terminal, _folder ?? NewFolder());
        var summary = Summary.Of(record, _provenance, _call.Clock.Elapsed);
        RunFolder.Write(folder, record, _provenance, summary, _call.Cancellation);
        terminal.Document(summary);
        SummaryView.Show(terminal, record, _provenance);
        terminal.Note($"Report: {Path.GetFullPath(Path.Combine(folder, RunFolder.ReportFile))}");
        if (_influx is null) return ExitCode.Done;

        var points = await terminal.WithProgressAsync("Writing to InfluxDB", () => null, InfluxPublisher.PublishAsync(_influx, record, _provenance, _call.Cancellation)).ConfigureAwait(false);
        terminal.Note($"InfluxDB: {Text.Count(points, "point")} in {_influx.Bucket}, tagged run={_provenance.Id}");
        return ExitCode.Done;
    }

    // The URL is never echoed here, since it may hold a password.
    private static InfluxTarget Target(string url, ParseResult arguments)
    {
        var place = new Place(Influx.Name, 0);
        if (!Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
            throw new InputException(place, "This is not an http or https URL.", "Write it like http://127.0.0.1:8086.");
        if (uri.UserInfo.Length > 0 || uri.Query.Length > 0)
            throw new InputException(place, "The URL holds credentials or a query.", $"Put credentials in INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD, and name the database with {Bucket.Name}.");
        if (string.IsNullOrWhiteSpace(arguments.GetValue(Bucket))) throw new InputException(new(Bucket.Name, 0), "The name is empty.", "Name a bucket or database.");
        return new(uri, arguments.GetRequiredValue(Bucket), arguments.GetValue(Organisation) ?? Environment.GetEnvironmentVariable("INFLUX_ORG"));
    }

    private string NewFolder()
    {
        var first = Path.Combine("runs", $"{Path.GetFileNameWithoutExtension(TwinCommand.PathOf(_call.Arguments))}-{_provenance.Controller?.Name ?? "plan"}");
        return Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? first : $"{first}-{number}").First(folder => !Path.Exists(folder));
    }
}
