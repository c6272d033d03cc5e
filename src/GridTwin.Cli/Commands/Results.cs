using System.CommandLine;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>Where a plan or a run goes: its folder, the terminal and InfluxDB. It is set up before the work, so that a bad option costs no time.</summary>
internal sealed class Results(Invocation call, string label)
{
    private static readonly Option<string?> Influx = new("--influx") { HelpName = "url", Description = "Also write the series to InfluxDB, with credentials from INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD." };
    private static readonly Option<string> Bucket = new("--influx-bucket") { HelpName = "name", Description = "The bucket or database.", DefaultValueFactory = _ => InfluxTarget.DefaultBucket };
    private static readonly Option<string?> Organisation = new("--influx-org") { HelpName = "name", Description = "The organisation, for InfluxDB 2.x: INFLUX_ORG." };

    private readonly InfluxTarget? _influx = call.Arguments.GetValue(Influx) is { } url ? Target(url, call.Arguments) : null;
    private readonly Func<string> _folder = OutFolder.Choose(call, label, RunFolder.OwnNames);

    public static IEnumerable<Option> Options => [OutFolder.Out, OutFolder.Force, Influx, Bucket, Organisation];

    public async Task<int> DeliverAsync(Findings findings)
    {
        var (terminal, folder) = (call.Terminal, _folder());
        var summary = Summary.Of(findings, call.Clock.Elapsed);
        SafeFiles.Write(folder, RunFolder.Files(findings, summary), call.Cancellation);
        terminal.Document(summary);
        SummaryView.Show(terminal, findings);
        terminal.Note($"Report: {Path.GetFullPath(Path.Combine(folder, Output.Report))}");
        if (_influx is not null)
        {
            var points = await terminal.WithProgressAsync("Writing to InfluxDB", () => null, InfluxPublisher.PublishAsync(_influx, findings.Record, findings.Provenance, call.Cancellation)).ConfigureAwait(false);
            terminal.Note($"InfluxDB: {Text.Count(points, "point")} in {_influx.Bucket}, tagged run={findings.Provenance.Id}");
        }

        return findings.Verdict is { Passes: false } ? ExitCode.NotMet : ExitCode.Done;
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
}
