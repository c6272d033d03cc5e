using System.CommandLine;
using System.Text.Json;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>
/// One run, paced and shown as the options ask. An injected fault is added to the twin, and the run starts over and catches
/// up unseen. Its past is the same, since runs repeat exactly; and so the twin in its folder repeats all of it.
/// </summary>
internal sealed class WatchedRun : IAsyncDisposable
{
    private const double LiveSpeed = 600;
    private static readonly Option<double?> Speed = SharedOptions.NumberOption(
        "--speed",
        $"Pace the run at this multiple of the wall clock: as fast as it goes, or {LiveSpeed} with --live.",
        0.001,
        LiveServer.FastestSpeed
    );
    private static readonly Option<bool> Now = new("--now")
    {
        Description = "Stamp InfluxDB's points with the wall clock, so that Grafana's \"last hour\" shows the run.",
    };
    private static readonly Option<bool> Live = new("--live")
    {
        Description = "Serve the report on loopback as the run goes, with pause, step, speed and faults.",
    };
    private static readonly Option<int?> Port = SharedOptions.NumberOption(
        "--port",
        "The live page's port: any free one.",
        0,
        65535
    );

    private readonly Invocation _call;
    private readonly NamedController _controller;
    private readonly Pacer? _pacer;
    private readonly LiveServer? _server;
    private readonly InfluxFeed? _feed;
    private readonly List<string> _injected = [];
    private LoadedTwin _loaded;
    private CancellationTokenSource _attempt;
    private Action? _afterRestart;

    public WatchedRun(Invocation call, NamedController controller, Provenance provenance, InfluxPublisher publishing)
    {
        var (arguments, time) = (call.Arguments, provenance.Site.Time);
        (_call, _controller, _loaded, _attempt) = (
            call,
            controller,
            call.Loaded,
            CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation)
        );
        var speed = arguments.GetValue(Speed) ?? (arguments.GetValue(Live) ? LiveSpeed : null);

        // A paced run is stamped as it happens. Any other keeps its length, and ends now.
        var wall = SystemClock.Instance.GetCurrentInstant();
        var stamps =
            !arguments.GetValue(Now) ? null
            : speed is { } multiple ? new TimeAxisMapping(time.Start, wall, multiple)
            : new(time.End, wall, 1);
        Provenance = provenance with
        {
            Stamps = stamps,
            FixedId =
                stamps is not null || arguments.GetValue(Live)
                    ? $"{provenance.Id}-{wall.ToUnixTimeMilliseconds():x}"
                    : null,
        };
        if (speed is null)
            return;

        _pacer = new(time, speed.Value, arguments.GetValue(Live) || publishing.Target is not null ? Show : null);
        _server = arguments.GetValue(Live) ? new(arguments.GetValue(Port) ?? 0, Provenance, _pacer, Inject) : null;
        _feed = publishing.Target is { } target ? new(target) : null;
        if (_server is not null)
            Console.Error.WriteLine($"Live: {_server.Url}");
        if (_feed is not null)
        {
            call.Terminal.Note(
                $"Grafana: {publishing.Link("overview", Provenance.Id, stamps?.Of(time.Start) ?? time.Start, stamps?.Of(time.End) ?? time.End)}&refresh=5s"
            );
        }
    }

    public static IEnumerable<Option> Options => [Speed, Now, Live, Port];

    public Provenance Provenance { get; private set; }

    public World World => World.Draw(_loaded.Twin, _call.Seed, _call.IsIdeal);

    /// <summary>After Ctrl-C the record is partial.</summary>
    public async Task<RunRecord> PlayAsync(Simulator simulator)
    {
        while (true)
        {
            try
            {
                return await simulator
                    .RunAsync(World, _controller.Factory, _pacer, _attempt.Token)
                    .ConfigureAwait(false);
            }
            catch (InterruptedException interrupted)
                when (_call.Cancellation.IsCancellationRequested && interrupted.SoFar is { } soFar)
            {
                return soFar;
            }
            catch (InterruptedException) when (!_call.Cancellation.IsCancellationRequested)
            {
                lock (_injected)
                {
                    _attempt.Dispose();
                    _attempt = CancellationTokenSource.CreateLinkedTokenSource(_call.Cancellation);
                    Interlocked.Exchange(ref _afterRestart, null)?.Invoke();
                }
            }
        }
    }

    /// <summary>Call before the folder is published, so that no older live point lands on a final one.</summary>
    public async Task EndAsync(RunFindings findings)
    {
        if (_feed is not null)
            await _feed.DisposeAsync().ConfigureAwait(false);
        _server?.Show(findings, findings.Record.IsPartial ? "Interrupted" : "Finished");
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is not null)
            await _server.LingerAsync().ConfigureAwait(false);
        _server?.Dispose();
        _attempt.Dispose();
    }

    private void Show(RunRecord soFar)
    {
        _server?.Show(new(soFar, Provenance));
        _feed?.Show(new(soFar, Provenance));
    }

    private void Inject(FaultRequest order)
    {
        var place = new SourceLocation("fault", 0);
        if (_call.IsIdeal)
            throw new InputException(place, "An ideal run has no faults.", "Run it without --ideal.");
        if (_controller.Name == Controllers.Oracle)
        {
            throw new InputException(
                place,
                "The oracle knows of every fault from the start.",
                "Watch another controller."
            );
        }

        if (_pacer is null)
            return;

        lock (_injected)
        {
            Action? resume = _pacer.IsPaused ? null : _pacer.Resume;
            try
            {
                var start = _pacer.Pause();
                if (start >= Provenance.Site.Time.End)
                    throw new InputException(place, "The run is in its last step.", "Start it again.");
                var count = _loaded.Twin.Reality?.Faults.Count ?? 0;
                var set =
                    count == 0
                        ? $"reality.faults=[{Yaml(order, start)}]"
                        : $"reality.faults.{count}={Yaml(order, start)}";
                _loaded = _call.Reload([.. _injected, set]);
                _injected.Add(set);
            }
            catch (InputException)
            {
                resume?.Invoke();
                throw;
            }

            (Provenance, _afterRestart) = (
                Provenance with
                {
                    ResolvedYaml = _loaded.ResolvedYaml,
                },
                _afterRestart ?? resume
            );
            _attempt.Cancel();
        }
    }

    // Every value is quoted, so that what was typed stays one value.
    private static string Yaml(FaultRequest order, Instant start)
    {
        (string? Key, string? Value)[] keys =
        [
            ("kind", order.Kind),
            ("asset", order.Asset),
            ("at", Text.Utc(start)),
            ("for", order.For),
            (FaultKind.All.FirstOrDefault(kind => kind.Name == order.Kind)?.SizeKey, order.Size),
        ];
        return $"{{{string.Join(", ", keys.Where(key => key is { Key: not null, Value.Length: > 0 }).Select(key => $"{key.Key}: {JsonSerializer.Serialize(key.Value)}"))}}}";
    }
}
