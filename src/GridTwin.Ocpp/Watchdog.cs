using System.Diagnostics;

namespace GridTwin.Ocpp;

/// <summary>Runs the links' wall-clock timers, and ends the run when the backend has stopped answering.</summary>
internal sealed class Watchdog : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(25);

    private readonly List<ChargePoint> _chargePoints;
    private readonly RunContext _run;
    private readonly Timer _timer;
    private long _lastIdleAt = Stopwatch.GetTimestamp();

    public Watchdog(List<ChargePoint> chargePoints, RunContext run)
    {
        _chargePoints = chargePoints;
        _run = run;
        _timer = new Timer(_ => run.Guard(Supervise), state: null, Interval, Interval);
    }

    /// <summary>Charge points try to connect, and none is connected.</summary>
    public bool IsCutOff =>
        !_chargePoints.Exists(point => point.Link.Uplink.IsConnected)
        && _chargePoints.Exists(point => point.Link.Uplink.IsWanted);

    public void Dispose() => _timer.Dispose();

    private void Supervise()
    {
        _run.Clock.KeepUp();
        foreach (var point in _chargePoints)
        {
            // While the clock stands, no instant of the plant will come to carry out a reset.
            if (!_run.Clock.IsRunning)
                point.Decide();
            point.Link.Supervise();
        }

        var isCutOff = IsCutOff;
        if (!isCutOff && !_chargePoints.Exists(point => point.Link.AwaitsAnswer))
            _lastIdleAt = Stopwatch.GetTimestamp();

        var silence = Stopwatch.GetElapsedTime(Math.Max(_lastIdleAt, _run.Traffic.LastAnswerAt));
        if (silence < _run.Settings.MaxSilence)
            return;

        var what = isCutOff ? "has been out of reach" : "has answered nothing";
        var span = Text.RoundedSpan(Duration.FromTimeSpan(_run.Settings.MaxSilence));
        _run.Fail($"{what} for {span}, which is three times --controller-timeout. {_run.Problems.Latest}");
    }
}
