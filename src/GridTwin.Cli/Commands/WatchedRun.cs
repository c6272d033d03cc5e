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
/// A fault that is injected from the live page is added both to the running simulation and to the twin. So the twin in
/// the run's folder reproduces the whole run.
/// </remarks>
internal sealed class WatchedRun : IAsyncDisposable
{
    private const string FaultSubject = "fault";

    private readonly Invocation _call;
    private readonly NamedController _controller;
    private readonly Pacer? _pacer;
    private readonly LiveServer? _server;
    private readonly InfluxFeed? _feed;
    private readonly List<string> _faultOverrides = [];
    private readonly World _world;
    private LoadedTwin _loaded;
    private int _stepsFed;

    public WatchedRun(Invocation call, FieldSetup field, Provenance provenance, InfluxPublisher publisher)
    {
        _call = call;
        _controller = field.All[0];
        _loaded = call.Loaded;
        _world = DrawWorld();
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
            var port = WatchOptions.ReadPort(call.Arguments);
            var room = new ControlRoom(_world.Actual);
            _server = new LiveServer(port, Provenance, room, _pacer, fault => InjectFault(fault, _pacer));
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
        try
        {
            return await simulator
                .RunAsync(_world, _controller.Factory, _pacer, _call.Cancellation)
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
    }

    /// <summary>Call this before the folder is published, so that no live point overwrites a final one.</summary>
    public async Task EndAsync(RunFindings findings)
    {
        if (_feed is not null)
            await _feed.DisposeAsync().ConfigureAwait(false);
        _server?.End(findings, findings.Record.IsPartial ? "Interrupted" : "Finished");
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is not null)
        {
            await _server.LingerAsync().ConfigureAwait(false);
            _server.Dispose();
        }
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

    private void Show(RunView view)
    {
        _server?.Show(view, Provenance);
        if (_feed is null || view.CompleteSteps == _stepsFed || view.CopyRecord() is not { } soFar)
            return;

        _stepsFed = view.CompleteSteps;
        _feed.Show(new RunFindings(soFar, Provenance));
    }

    /// <summary>Runs on the live server's thread, and returns when the fault begins.</summary>
    private Instant InjectFault(FaultRequest fault, Pacer pacer)
    {
        RequireFaultsAllowed();
        return pacer.Revise(start =>
        {
            AddFaultToTwin(fault, start);
            Provenance = Provenance with { ResolvedYaml = _loaded.ResolvedYaml };
            return _world with { Faults = DrawWorld().Faults };
        });
    }

    private void RequireFaultsAllowed()
    {
        if (_call.IsIdeal)
            throw InputError.About(FaultSubject, "An ideal run has no faults.", "Run it without --ideal.");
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
}
