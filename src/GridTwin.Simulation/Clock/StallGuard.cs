namespace GridTwin.Simulation;

/// <summary>
/// Keeps anything from stalling the clock. The clock stops only where a device or the controller has asked it to, so
/// this counts how often each of them does so in a simulated minute. The wall clock plays no part, and a run that is
/// ended here is ended at the same instant on any machine.
/// </summary>
internal sealed class StallGuard(Site site)
{
    // Profiles, ticks and steps of one second need 60 each.
    private const int WakeUpsPerMinute = 10_000;

    // What happens to one device can make another reach a limit, or the controller ask to be called.
    private const int WakeUpsPerDevice = 10;

    private readonly Dictionary<string, int> _wakeUps = [];
    private Instant _minuteStart = site.Time.Start;
    private int? _profileChanges;

    private Instant MinuteEnd => _minuteStart + Duration.FromMinutes(1);

    public static void RequireFuture(string who, Instant next, Instant now)
    {
        if (next <= now)
            throw new StallException(who, now, "It stalls the clock, by asking for a time that is not in the future.");
    }

    /// <summary>Notes that the clock has stopped at a time that <paramref name="who"/> asked for.</summary>
    public void CountWakeUp(string who, Instant now, int deviceCount)
    {
        if (now >= MinuteEnd)
        {
            _minuteStart = now;
            _profileChanges = null;
            _wakeUps.Clear();
        }

        var count = _wakeUps.GetValueOrDefault(who) + 1;
        _wakeUps[who] = count;
        var allowed = WakeUpsPerMinute + (WakeUpsPerDevice * deviceCount);
        if (count <= allowed)
            return;

        // However fine a profile is, it has an end, so following it is no stall.
        _profileChanges ??= site.Profiles().Values.Sum(ChangesInMinute);
        if (count > allowed + _profileChanges)
        {
            var cause =
                $"It stalls the clock, by asking to be called more than {WakeUpsPerMinute} times "
                + "within one simulated minute.";
            throw new StallException(who, now, cause);
        }
    }

    private int ChangesInMinute(Profile profile)
    {
        var changes = 0;
        for (var time = profile.NextChangeAfter(_minuteStart); time < MinuteEnd; time = profile.NextChangeAfter(time))
            changes++;
        return changes;
    }
}
