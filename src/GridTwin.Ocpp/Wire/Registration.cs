using System.Diagnostics;

namespace GridTwin.Ocpp;

/// <summary>Whether the backend has accepted a charge point since it last booted, and when to ask again.</summary>
internal sealed class Registration(string id, Configuration configuration, RunContext run)
{
    private const int MaxRefusalsAtStart = 3;
    private const int DefaultPauseSeconds = 5;

    private string _reason = "PowerUp";
    private long _answeredAt;
    private long? _firstRefusalAt;
    private TimeSpan _pause;
    private int _refusals;

    /// <summary>Null until the backend has answered the boot.</summary>
    public string? Status { get; private set; }

    public bool IsAccepted => Status == Answer.Accepted;

    /// <summary>Null while it is accepted, or must wait.</summary>
    public Boot? DueBoot => !IsAccepted && Stopwatch.GetElapsedTime(_answeredAt) >= _pause ? new Boot(_reason) : null;

    public void Restart(string reason)
    {
        _reason = reason;
        _pause = TimeSpan.Zero;
        Status = null;
    }

    /// <summary>The answer is null if the backend gave none that could be used.</summary>
    public void OnAnswer(Answer? answer)
    {
        Status = answer?.Status ?? Status;
        var seconds = answer is { IntervalSeconds: > 0 } ? answer.IntervalSeconds : (int?)null;
        if (IsAccepted)
        {
            _firstRefusalAt = null;
            if (seconds is not null)
                configuration.TrySet(Setting.HeartbeatInterval, Setting.TextOf(seconds));
            return;
        }

        _answeredAt = Stopwatch.GetTimestamp();
        _firstRefusalAt ??= _answeredAt;
        _pause = TimeSpan.FromSeconds((seconds ?? DefaultPauseSeconds) / Math.Max(1, run.Clock.Speed));
        if (answer?.Status == Answer.Pending)
            return;

        if (answer is not null)
            run.Problems.Note(ProblemKind.RefusedBoot, id, "It answered BootNotification with Rejected.");
        _refusals++;
        var isHopeless = _refusals >= MaxRefusalsAtStart || _pause > run.Settings.MaxSilence;
        if (isHopeless || run.Traffic.Ignores(new Boot(_reason)))
            FailAtStart($"{run.Problems.Latest}{(answer is null ? "" : " Check that it knows this id.")}");
    }

    public void Supervise()
    {
        if (_firstRefusalAt is { } since && Stopwatch.GetElapsedTime(since) > run.Settings.MaxSilence)
            FailAtStart($"It stayed {Status ?? "unanswered"} for three times --controller-timeout.");
    }

    /// <summary>Later in the run the charge point goes on trying, and serves no driver meanwhile.</summary>
    private void FailAtStart(string why)
    {
        if (!run.Clock.IsRunning)
            run.Fail($"did not accept the boot of {id}. {why}");
    }
}
