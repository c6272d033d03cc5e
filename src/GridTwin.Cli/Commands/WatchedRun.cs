using System.CommandLine;
using System.Text.Json;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>One run, paced and shown live as the <see cref="WatchOptions"/> ask.</summary>
/// <remarks>
/// A fault that is injected from the live page is added to the twin. The run then starts again and catches up unseen.
/// Runs are deterministic, so its past stays the same, and the twin in its folder reproduces the whole run.
/// </remarks>
internal sealed class WatchedRun : IAsyncDisposable
{
    private const string FaultSubject = "fault";

    private readonly Invocation _call;
    private readonly NamedController _controller;
    private readonly Pacer? _pacer;
    private readonly LiveServer? _server;
    private readonly InfluxFeed? _feed;
    private readonly Lock _restartLock = new();
    private readonly List<string> _faultOverrides = [];
    private LoadedTwin _loaded;
    private CancellationTokenSource _attempt;
    private bool _resumesAfterRestart;

    public WatchedRun(Invocation call, FieldSetup field, Provenance provenance, InfluxPublisher publisher)
    {
        _call = call;
        _controller = field.All[0];
        _loaded = call.Loaded;
        _attempt = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        Provenance = WithWallClock(provenance, call.Arguments, field.HasBackend);
        if (WatchOptions.ReadSpeed(call.Arguments) is not { } speed)
            return;

        var isLive = call.Arguments.GetValue(WatchOptions.Live);
        var isWatched = isLive || publisher.Target is not null;
        _pacer = new Pacer(provenance.Site.Time, speed, isWatched ? Show : null)
        {
            // A backend's charge points keep the meters in step themselves.
            ShowMeters = field is { HasBackend: false, Meters: { } meters } ? meters.Show : null,
        };
        if (isLive)
        {
            _server = new LiveServer(WatchOptions.ReadPort(call.Arguments), Provenance, _pacer, InjectFault);
            Console.Error.WriteLine($"Live: {_server.Url}");
        }

        if (publisher.Target is { } target)
        {
            _feed = new InfluxFeed(target, publisher.Warn);
            call.Terminal.Note($"Grafana: {RefreshingGrafanaLink(publisher)}");
        }
    }

    public Provenance Provenance { get; private set; }

    /// <summary>Includes the faults that have been injected so far.</summary>
    public World DrawWorld() => World.Draw(_loaded.Twin, _call.Seed, _call.IsIdeal);

    /// <summary>Plays the run to its end. After Ctrl-C or a failure outside, it returns the complete steps.</summary>
    public async Task<RunRecord> PlayAsync(Simulator simulator)
    {
        while (true)
        {
            try
            {
                var world = DrawWorld();
                return await simulator
                    .RunAsync(world, _controller.Factory, _pacer, _attempt.Token)
                    .ConfigureAwait(false);
            }
            catch (InterruptedException interrupted)
                when (_call.Cancellation.IsCancellationRequested && interrupted.SoFar is { } soFar)
            {
                return soFar;
            }
            catch (FailedRunException failure) when (failure.SoFar is { } soFar)
            {
                return soFar;
            }
            catch (InterruptedException)
                when (_attempt.IsCancellationRequested && !_call.Cancellation.IsCancellationRequested)
            {
                PrepareRestart();
            }
        }
    }

    /// <summary>Call this before the folder is published, so that no live point overwrites a final one.</summary>
    public async Task EndAsync(RunFindings findings)
    {
        if (_feed is not null)
            await _feed.DisposeAsync().ConfigureAwait(false);
        _server?.Show(findings, findings.Record.IsPartial ? "Interrupted" : "Finished");
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is not null)
        {
            await _server.LingerAsync().ConfigureAwait(false);
            _server.Dispose();
        }

        _attempt.Dispose();
    }

    /// <summary>A run that depends on the wall clock cannot be repeated exactly, so it gets an id of its own.</summary>
    private static Provenance WithWallClock(Provenance provenance, ParseResult arguments, bool hasBackend)
    {
        var now = SystemClock.Instance.GetCurrentInstant();
        var timeAxis = arguments.GetValue(WatchOptions.Now)
            ? MapToWallClock(provenance.Site.Time, now, WatchOptions.ReadSpeed(arguments))
            : null;
        var needsOwnId = timeAxis is not null || hasBackend || arguments.GetValue(WatchOptions.Live);
        var id = needsOwnId ? $"{provenance.Id}-{now.ToUnixTimeMilliseconds():x}" : null;
        return provenance with { TimeAxis = timeAxis, FixedId = WatchOptions.ReadRunTag(arguments) ?? id };
    }

    // A paced run starts now and is stamped as it happens. Any other run keeps its length and ends now.
    private static TimeAxisMapping MapToWallClock(TimeGrid time, Instant now, double? speed) =>
        speed is null
            ? new TimeAxisMapping(time.End, now, Speed: 1)
            : new TimeAxisMapping(time.Start, now, speed.Value);

    // Every value is quoted, so that what the user typed stays a single YAML value.
    private static string FaultYaml(FaultRequest fault, Instant start)
    {
        var sizeKey = FaultKind.All.FirstOrDefault(kind => kind.Name == fault.Kind)?.SizeKey;
        (string? Key, string? Value)[] fields =
        [
            ("kind", fault.Kind),
            ("asset", fault.Asset),
            ("at", Text.Utc(start)),
            ("for", fault.For),
            (sizeKey, fault.Size),
        ];
        var entries = fields
            .Where(field => field.Key is not null && !string.IsNullOrEmpty(field.Value))
            .Select(field => $"{field.Key}: {JsonSerializer.Serialize(field.Value)}");
        return "{" + string.Join(", ", entries) + "}";
    }

    private string RefreshingGrafanaLink(InfluxPublisher publisher)
    {
        var time = Provenance.Site.Time;
        var from = Provenance.TimeAxis?.Of(time.Start) ?? time.Start;
        var to = Provenance.TimeAxis?.Of(time.End) ?? time.End;
        return publisher.GrafanaLink(InfluxPublisher.OverviewDashboard, Provenance.Id, from, to) + "&refresh=5s";
    }

    private void Show(RunRecord soFar)
    {
        _server?.Show(new RunFindings(soFar, Provenance));
        _feed?.Show(new RunFindings(soFar, Provenance));
    }

    /// <summary>Runs on the live server's thread. It cancels the current attempt, which restarts the run.</summary>
    private void InjectFault(FaultRequest fault)
    {
        RequireFaultsAllowed();
        if (_pacer is null)
            return;

        lock (_restartLock)
        {
            var wasRunning = !_pacer.IsPaused;
            try
            {
                AddFaultToTwin(fault, start: _pacer.Pause());
            }
            catch (InputException)
            {
                if (wasRunning)
                    _pacer.Resume();
                throw;
            }

            Provenance = Provenance with { ResolvedYaml = _loaded.ResolvedYaml };
            _resumesAfterRestart |= wasRunning;
            _attempt.Cancel();
        }
    }

    private void RequireFaultsAllowed()
    {
        if (_call.IsIdeal)
            throw InputError.About(FaultSubject, "An ideal run has no faults.", "Run it without --ideal.");
        if (Controllers.IsBackend(_controller.Name))
        {
            throw InputError.About(
                FaultSubject,
                "Adding a fault plays the run again from its start, which would repeat the backend's transactions.",
                "Put the fault under 'reality:' in the twin."
            );
        }
        if (_controller.Name == Controllers.Oracle)
        {
            throw InputError.About(
                FaultSubject,
                "The oracle knows every fault in advance, so none can be added during its run.",
                "Use another controller."
            );
        }
    }

    private void AddFaultToTwin(FaultRequest fault, Instant start)
    {
        if (start >= Provenance.Site.Time.End)
            throw InputError.About(FaultSubject, "The run is in its last step.", "Start it again.");

        var yaml = FaultYaml(fault, start);
        var index = _loaded.Twin.Reality?.Faults.Count ?? 0;
        var faultOverride = index == 0 ? $"reality.faults=[{yaml}]" : $"reality.faults.{index}={yaml}";
        _loaded = _call.Reload([.. _faultOverrides, faultOverride]);
        _faultOverrides.Add(faultOverride);
    }

    private void PrepareRestart()
    {
        lock (_restartLock)
        {
            _attempt.Dispose();
            _attempt = CancellationTokenSource.CreateLinkedTokenSource(_call.Cancellation);
            if (_resumesAfterRestart)
                _pacer?.Resume();
            _resumesAfterRestart = false;
        }
    }
}
