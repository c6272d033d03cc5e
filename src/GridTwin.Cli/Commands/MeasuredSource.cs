using System.CommandLine;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>The telemetry that <c>--measured</c> names, from a file or from InfluxDB.</summary>
internal sealed class MeasuredSource
{
    private static readonly Option<string> Measured = new("--measured")
    {
        HelpName = "file|url",
        Required = true,
        Description = "Telemetry: a CSV file, or the URL of InfluxDB.",
    };
    private static readonly Option<string> Bucket = new("--measured-bucket")
    {
        HelpName = "name",
        Description = "The bucket or database that holds it.",
        DefaultValueFactory = _ => InfluxTarget.DefaultBucket,
    };
    private static readonly Option<string> Measurement = new("--measurement")
    {
        HelpName = "name",
        Description = "The measurement that holds it.",
        DefaultValueFactory = _ => "telemetry",
    };
    private static readonly Option<Duration?> Last = SharedOptions.DurationOption(
        "--last",
        "Use only the newest telemetry, such as 7d: all of it, or 30d with --follow."
    );

    // Meters that were cut off send their readings late.
    public static readonly Duration Lateness = Duration.FromDays(1);

    private readonly Invocation _call;
    private readonly InfluxSource? _database;
    private readonly Duration? _kept;
    private readonly List<InputFile> _inputs = [];
    private Measurements _measurements;
    private int _strangersNamed;

    public MeasuredSource(Invocation call, Duration? keptByDefault = null)
    {
        var (arguments, source) = (call.Arguments, call.Arguments.GetRequiredValue(Measured));
        (_call, _measurements, _kept) = (
            call,
            new(call.Loaded.Twin.Expected),
            arguments.GetValue(Last) ?? keptByDefault
        );
        if (!source.Contains("://", StringComparison.Ordinal))
            return;

        if (
            DataOptions.OfTables.FirstOrDefault(option =>
                option != DataOptions.Where && arguments.GetResult(option) is not null
            ) is
            { } forFiles
        )
        {
            throw new InputException(new(forFiles.Name, 0), "This is only for telemetry in a file.", "Leave it out.");
        }

        var target = new InfluxTarget(
            InfluxPublisher.UrlOf(source, Measured.Name, Bucket.Name),
            arguments.GetRequiredValue(Bucket),
            null,
            TimeSpan.Zero
        );
        _database = new(
            target,
            arguments.GetRequiredValue(Measurement),
            DataOptions.Pairs(arguments.GetValue(DataOptions.Where) ?? [], new(DataOptions.Where.Name, 0))
        );
    }

    public static IEnumerable<Option> Options => [Measured, .. Settings];

    public bool IsDatabase => _database is not null;

    private Site Site => _call.Loaded.Twin.Expected;

    private static IEnumerable<Option> Settings => [Bucket, Measurement, Last, .. DataOptions.OfTables];

    /// <summary>Null if nothing is new since the last call.</summary>
    public async Task<MeasuredSite?> ReadNewAsync()
    {
        var before = _measurements.Changes;
        if (_database is null)
        {
            ReadFile();
        }
        else if (_measurements.Period is { } known)
        {
            await _database
                .ReadAsync(_measurements, known.End - Duration.Min(Lateness, _kept ?? Lateness), _call.Cancellation)
                .ConfigureAwait(false);
        }
        else
        {
            await _database
                .ReadAsync(
                    _measurements,
                    _kept is { } span
                        ? await _database.NewestAsync(_call.Cancellation).ConfigureAwait(false) - span
                        : null,
                    _call.Cancellation
                )
                .ConfigureAwait(false);
        }

        if (_kept is { } kept)
            _measurements.KeepLast(kept);
        if (_measurements.Strangers.Count > _strangersNamed)
        {
            var names = string.Join(", ", _measurements.Strangers.Take(20).Select(Spelling.Quote));
            _call.Terminal.Warn([
                new(
                    new(Measured.Name, 0),
                    $"The twin has no asset {names}, so that telemetry is not used.",
                    Spelling.Suggest(_measurements.Strangers.First(), [.. Site.Assets.Select(asset => asset.Id)]),
                    IsWarning: true
                ),
            ]);
        }

        _strangersNamed = _measurements.Strangers.Count;
        return _measurements.Changes > before && _measurements.Period is { } period
            ? new(Site, _measurements, period)
            : null;
    }

    public async Task<MeasuredSite> ReadAsync() =>
        await ReadNewAsync().ConfigureAwait(false)
        ?? throw new InputException(
            new(Measured.Name, 0),
            "There is no telemetry of the twin's assets.",
            IsDatabase
                ? $"Check {Bucket.Name}, {Measurement.Name} and the tag 'asset'."
                : "Check the names of the assets."
        );

    public Provenance Provenance(MeasuredSite measured, params IEnumerable<Option> more) =>
        new(
            [
                _call.Arguments.CommandResult.Command.Name,
                Reporting.Provenance.ResolvedTwinFile,
                Measured.Name,
                _inputs.FirstOrDefault()?.Path ?? _call.Arguments.GetRequiredValue(Measured),
                .. _call.Given([.. Settings, .. more]),
            ],
            measured.Site,
            _call.Loaded.Twin.Seed,
            _call.Loaded.ResolvedYaml,
            [.. _call.Loaded.Inputs, .. _inputs]
        );

    private void ReadFile()
    {
        var request = DataOptions.Request(
            _call.Arguments,
            _call.Arguments.GetRequiredValue(Measured),
            DataOptions.OfTables
        );
        _measurements = TelemetryFile.Read(request, Site);
        _inputs.AddRange(request.Context.Files.Select(file => new InputFile(file.FullPath, file.Sha256)));
        _call.Terminal.Warn(request.Context.Problems.ToList());
    }
}
