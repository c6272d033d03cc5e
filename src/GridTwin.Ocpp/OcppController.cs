using System.Diagnostics;
using GridTwin.Control;

namespace GridTwin.Ocpp;

/// <summary>
/// Makes each charger an OCPP charge point, and gives its car the current that the backend's profiles allow. Fleet
/// vehicles charge at full power, and no other asset gets a set-point.
/// </summary>
/// <remarks>
/// A message acts on a car only after the reaction time, so the simulation can run a tick ahead without knowing what
/// will arrive. Above speed 1 it also waits for each answer, so that the speed does not magnify the backend's delays.
/// </remarks>
internal sealed class OcppController : IBackendController, IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AfterInterruption = TimeSpan.FromSeconds(5);

    private readonly RunContext _run;
    private readonly List<ChargePoint> _chargePoints;
    private readonly AllocationCheck _allocation;
    private readonly Watchdog _watchdog;

    public OcppController(RunContext run)
    {
        _run = run;
        _chargePoints = Charger.AllOf(run.Site).ConvertAll(charger => new ChargePoint(charger, run));
        _allocation = new AllocationCheck(_chargePoints, run);
        _watchdog = new Watchdog(_chargePoints, run);
    }

    /// <summary>The charge points and meters bring the faults of communication about themselves.</summary>
    public bool HasPerfectLinks => true;

    public double Speed => _run.Settings.Speed;

    public BackendRecord Record
    {
        get
        {
            lock (_run.Lock)
            {
                return new BackendRecord(_chargePoints.Count, [.. _run.Traffic.Protocols], _run.Problems.ToList())
                {
                    MessagesSent = _run.Traffic.Sent,
                    MessagesReceived = _run.Traffic.Received,
                    ReactionTime = _run.Settings.ReactionTime,
                    ClockOffset = _run.Clock.Offset,
                    Failure = _run.Failure ?? _run.Backend.StartFailure,
                    WriteLog = _run.Backend.Log is { } log ? log.WriteTo : null,
                };
            }
        }
    }

    private ChargerClock Clock => _run.Clock;

    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var (id, vehicle) in observation.StatesOf<VehicleState>())
            setPoints[id] = new SetPoint(vehicle.ChargeKw, UntilTarget: true);

        lock (_run.Lock)
        {
            Clock.SiteNow = observation.Now;
            foreach (var point in _chargePoints)
            {
                if (point.Decide() is { } setPoint && point.Car is { } car)
                    setPoints[car.Id] = setPoint;
            }
        }

        return ValueTask.FromResult(new Decision(setPoints, NextAt: Instant.MaxValue));
    }

    public async Task<Instant> SettleAsync(PlantMeasurement plant, double speed)
    {
        if (_run.Backend.StartFailure is { } earlier)
            throw new OutsideFailureException(earlier);

        // The backend may read the meters as soon as it hears from a charge point.
        _run.Backend.Meters?.Show(plant, next: plant.Now, speed);
        _run.Guard(() => Measure(plant, speed));
        if (!Clock.IsRunning)
            await StartAsync().ConfigureAwait(false);
        if (!Clock.FollowsWall)
            await WaitUntilQuietAsync().ConfigureAwait(false);

        lock (_run.Lock)
        {
            if (_run.Failure is { } failure)
                throw new OutsideFailureException(failure);

            var next = _chargePoints.Select(point => point.NextChange).Append(Clock.NextTick).Min();
            return (next > Clock.Now ? next : Clock.NextSecond) - Clock.Offset;
        }
    }

    public void Revise(Site truth) =>
        _run.Guard(() =>
        {
            _run.Site = truth;
            _chargePoints.ForEach(point => point.Charger.Revise(truth));
        });

    public async Task FinishAsync(Instant? end)
    {
        var hadFailed = _run.Failure is not null;
        _run.Guard(() =>
        {
            Clock.SiteNow = end ?? Clock.SiteNow;
            _run.IsEnding = true;
            _chargePoints.ForEach(point => point.Finish());
        });

        bool IsDelivered() => (!hadFailed && _run.Failure is not null) || IsIdle();

        // A complete run waits until the watchdog would have ended it.
        var patience = end is null ? AfterInterruption : _run.Settings.MaxSilence + Farewell;
        await WaitAsync(IsDelivered, hadFailed ? Farewell : patience).ConfigureAwait(false);

        _run.Guard(() => _chargePoints.ForEach(point => point.Link.Close()));
        await WaitAsync(() => !IsAnyLink(link => link.Uplink.HasSocket), Farewell).ConfigureAwait(false);
    }

    public void Dispose()
    {
        _watchdog.Dispose();
        _run.Guard(() =>
        {
            _run.IsEnding = true;
            _chargePoints.ForEach(point => point.Link.Uplink.Dispose());
        });
        _run.Dispose();
    }

    private bool IsAnyLink(Func<Link, bool> holds) => _chargePoints.Exists(point => holds(point.Link));

    private bool IsIdle() => !_watchdog.IsCutOff && !IsAnyLink(link => link.IsBusy);

    private void Measure(PlantMeasurement plant, double speed)
    {
        Clock.SiteNow = plant.Now;
        Clock.Speed = speed;
        Clock.KeepUp();
        foreach (var point in _chargePoints)
            point.Measure(plant.Chargers[point.Charger.Park.Id][point.Charger.Index]);
        _allocation.Check(plant);
    }

    /// <summary>The clock stands until every charge point that can is online, and has been set up.</summary>
    private async Task StartAsync()
    {
        bool IsReady() => !IsAnyLink(link => link.Uplink.IsWanted && !link.IsOnline);

        // Each link ends the run if it takes too long to connect or to boot.
        await WaitInRunAsync(IsReady, TimeSpan.MaxValue).ConfigureAwait(false);
        await WaitUntilQuietAsync().ConfigureAwait(false);
        _run.Backend.StartFailure = _run.Failure;
        if (_run.Failure is not null)
            return;

        await Task.Delay(Clock.UntilStart).ConfigureAwait(false);
        _run.Guard(() =>
        {
            Clock.Run();
            _chargePoints.ForEach(point => point.Proceed());
        });
    }

    /// <summary>Waits for all answers, and then briefly for the commands that they may set off.</summary>
    private async Task WaitUntilQuietAsync()
    {
        var longest = _run.Settings.MaxSilence + _run.Settings.Timeout;
        await WaitInRunAsync(IsIdle, longest).ConfigureAwait(false);

        // A backend that never stops talking must not stop the clock.
        var longestTalk = TimeSpan.FromMilliseconds(100 + (2 * _chargePoints.Count));
        await WaitInRunAsync(() => _run.Traffic.IsQuiet && IsIdle(), longestTalk).ConfigureAwait(false);
        await WaitInRunAsync(IsIdle, longest).ConfigureAwait(false);
        _run.Guard(_run.Traffic.ExpectNothing);
    }

    private Task WaitInRunAsync(Func<bool> isDone, TimeSpan longest) =>
        WaitAsync(() => _run.Failure is not null || _run.IsEnding || isDone(), longest);

    private async Task WaitAsync(Func<bool> isDone, TimeSpan longest)
    {
        var start = Stopwatch.GetTimestamp();
        while (true)
        {
            lock (_run.Lock)
            {
                if (isDone() || Stopwatch.GetElapsedTime(start) > longest)
                    return;
            }

            await Task.Delay(PollInterval).ConfigureAwait(false);
        }
    }
}
