using System.CommandLine;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>The telemetry that <c>--measured</c> names, from a file or from InfluxDB.</summary>
internal sealed class MeasuredSource
{
    /// <summary>How late a reading may arrive. A meter that was offline sends its readings afterwards.</summary>
    public static readonly Duration MaxLateness = Duration.FromDays(1);

    private const int MaxUnknownAssetsNamed = 20;

    private static readonly Option<string> Measured = new("--measured")
    {
        HelpName = "file|url",
        Required = true,
        Description = "The site's telemetry: a CSV file, or the URL of an InfluxDB server.",
    };
    private static readonly Option<string> Bucket = new("--measured-bucket")
    {
        HelpName = "name",
        Description = "The InfluxDB bucket or database that holds the telemetry.",
        DefaultValueFactory = _ => InfluxTarget.DefaultBucket,
    };
    private static readonly Option<string> Measurement = new("--measurement")
    {
        HelpName = "name",
        Description = "The InfluxDB measurement that holds the telemetry.",
        DefaultValueFactory = _ => "telemetry",
    };
    private static readonly Option<Duration?> Last = OptionFactory.PositiveDuration(
        "--last",
        "Use only the most recent telemetry, such as 7d. [default: all of it, or 30d with 'replay --follow']"
    );

    private readonly Invocation _call;
    private readonly string _pathOrUrl;
    private readonly InfluxSource? _database;
    private readonly Duration? _window;
    private readonly List<InputFile> _inputs = [];
    private Measurements _measurements;
    private int _unknownAssetsReported;

    /// <param name="call">Its options say where the telemetry is.</param>
    /// <param name="defaultWindow">How much of the newest telemetry to keep without <c>--last</c>. Null is all.</param>
    public MeasuredSource(Invocation call, Duration? defaultWindow = null)
    {
        _call = call;
        _pathOrUrl = call.Arguments.GetRequiredValue(Measured);
        _measurements = new Measurements(Site);
        _window = call.Arguments.GetValue(Last) ?? defaultWindow;
        if (_pathOrUrl.Contains("://", StringComparison.Ordinal))
            _database = OpenDatabase(_pathOrUrl, call.Arguments);
    }

    public static IEnumerable<Option> Options => [Measured, .. Settings];

    public bool IsDatabase => _database is not null;

    private static IEnumerable<Option> Settings => [Bucket, Measurement, Last, .. DataOptions.OfTables];

    private Site Site => _call.Loaded.Twin.Expected;

    /// <summary>Reads the telemetry, and refuses a source that has none for the twin.</summary>
    public async Task<MeasuredSite> ReadAsync()
    {
        var measured = await ReadNewAsync().ConfigureAwait(false);
        if (measured is not null)
            return measured;

        var fix = IsDatabase
            ? $"Check {Bucket.Name}, {Measurement.Name} and the tag 'asset'."
            : "Check that the asset names in the file match those in the twin.";
        throw InputError.About(Measured, "There is no telemetry of the twin's assets.", fix);
    }

    /// <summary>Returns all telemetry so far, or null if nothing is new since the last call.</summary>
    public async Task<MeasuredSite?> ReadNewAsync()
    {
        var changesBefore = _measurements.Changes;
        if (_database is null)
            ReadFile();
        else
            await ReadDatabaseAsync(_database).ConfigureAwait(false);

        if (_window is { } window)
            _measurements.KeepLast(window);
        WarnOfUnknownAssets();

        var hasChanged = _measurements.Changes > changesBefore;
        return hasChanged && _measurements.Period is { } period ? new MeasuredSite(Site, _measurements, period) : null;
    }

    /// <summary>Records how to repeat the call from within its output folder.</summary>
    public Provenance CreateProvenance(MeasuredSite measured, params IEnumerable<Option> extraOptions)
    {
        var loaded = _call.Loaded;
        var source = _inputs.FirstOrDefault()?.Path ?? _pathOrUrl;
        var settings = _call.WordsFor([.. Settings, .. extraOptions]);
        string[] command = [_call.CommandName, Provenance.ResolvedTwinFile, Measured.Name, source, .. settings];
        InputFile[] inputs = [.. loaded.Inputs, .. _inputs];
        return new Provenance(command, measured.Site, loaded.Twin.Seed, loaded.ResolvedYaml, inputs);
    }

    private static InfluxSource OpenDatabase(string url, ParseResult arguments)
    {
        var fileOptions = DataOptions.OfTables.Where(option => option != DataOptions.Where);
        var misplaced = fileOptions.FirstOrDefault(option => arguments.GetResult(option) is not null);
        if (misplaced is not null)
            throw InputError.About(misplaced, "This option applies only to telemetry in a file.", "Leave it out.");

        var uri = InfluxOptions.ParseUrl(url, Measured, Bucket);
        var target = new InfluxTarget(
            uri,
            arguments.GetRequiredValue(Bucket),
            Organisation: null,
            RetryFor: TimeSpan.Zero
        );

        var location = InputError.LocationOf(DataOptions.Where.Name);
        var filters = arguments.GetValue(DataOptions.Where) ?? [];
        var tags = filters.Select(filter => DataOptions.ParsePair(filter, location)).ToList();
        return new InfluxSource(target, arguments.GetRequiredValue(Measurement), tags);
    }

    private void ReadFile()
    {
        var request = DataOptions.ToRequest(_call.Arguments, _pathOrUrl, DataOptions.OfTables);
        _measurements = TelemetryFile.Read(request, Site);
        _inputs.AddRange(request.Context.Files.Select(file => new InputFile(file.FullPath, file.Sha256)));
        _call.Terminal.Warn(request.Context.Problems.ToList());
    }

    private async Task ReadDatabaseAsync(InfluxSource database)
    {
        Instant? since = null;
        if (_measurements.Period is { } alreadyRead)
        {
            // The end of what is known is read again, to pick up late readings.
            since = alreadyRead.End - Duration.Min(MaxLateness, _window ?? MaxLateness);
        }
        else if (_window is { } window)
        {
            var newest = await database.NewestAsync(_call.Cancellation).ConfigureAwait(false);
            since = newest - window;
        }

        await database.ReadAsync(_measurements, since, _call.Cancellation).ConfigureAwait(false);
    }

    private void WarnOfUnknownAssets()
    {
        var unknown = _measurements.UnknownAssets;
        if (unknown.Count > _unknownAssetsReported)
        {
            var names = string.Join(", ", unknown.Take(MaxUnknownAssetsNamed).Select(Spelling.Quote));
            _call.Terminal.Warn(
                Measured.Name,
                $"The twin has no asset {names}, so that telemetry is not used.",
                Spelling.Suggest(unknown.First(), [.. Site.Assets.Select(asset => asset.Id)])
            );
        }

        _unknownAssetsReported = unknown.Count;
    }
}
