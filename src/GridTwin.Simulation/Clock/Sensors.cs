namespace GridTwin.Simulation;

/// <summary>What reaches the controller of the site's state, with stale and noisy measurements where a fault says so.</summary>
internal sealed class Sensors(Site site, int seed, Func<Instant, Ledger> ledgerAt)
{
    private static readonly Duration AssumedLeft = Duration.FromHours(2);
    private readonly Dictionary<ProfileKey, Profile> _profiles = site.Profiles();
    private Dictionary<string, AssetState> _frozen = [];

    public Observation Observe(List<Device> devices, Instant now)
    {
        var states = new Dictionary<string, AssetState>(devices.Count);
        foreach (var device in devices)
        {
            if (device.Reading.State?.After((device.ReadAt ?? now).HoursUntil(now)) is { } state)
                states[device.Id] = state;
        }

        return site.Faults.Count == 0
            ? new(now, states, new(_profiles, now)) { LedgerSoFar = () => ledgerAt(now) }
            : ThroughFaults(states, devices, now);
    }

    private Observation ThroughFaults(Dictionary<string, AssetState> states, List<Device> devices, Instant now)
    {
        var frozen = new Dictionary<string, AssetState>();
        foreach (var device in devices)
        {
            if (!states.TryGetValue(device.Id, out var state))
                continue;
            if (site.Active(FaultKind.NoisyMeasurements, now, device.Asset.Id) is { } noise)
            {
                state = state.Misread(
                    Math.Max(
                        0,
                        1
                            + (
                                noise.Size
                                * new RandomStream(seed, device.Id, $"noise {now.ToUnixTimeSeconds()}").StandardNormal()
                            )
                    )
                );
            }

            if (site.Active(FaultKind.StaleMeasurements, now, device.Asset.Id) is not null)
                frozen[device.Id] = state = _frozen.GetValueOrDefault(device.Id, state);
            states[device.Id] = state;
        }

        _frozen = frozen;
        var metersReadAt = site.Faults.FirstOrDefault(fault =>
            fault.Kind == FaultKind.StaleMeasurements && fault.AssetId is null && fault.Holds(now)
        )?.Start
            ?? now;
        return new(now, states, new(_profiles, metersReadAt))
        {
            Faults = [.. Visible(now)],
            LedgerSoFar = () => ledgerAt(now),
        };
    }

    /// <summary>A fault that is over stays in view for two steps, so that what it did to the last step is not taken for forecast error.</summary>
    private IEnumerable<Fault> Visible(Instant now) =>
        site
            .Faults.Where(fault =>
                fault.Kind.IsPhysical
                && now >= fault.Start - (fault.Notice ?? Duration.Zero)
                && now <= fault.End + (site.Time.Step * 2)
            )
            .Select(fault =>
                fault.Notice is null && now < fault.End
                    ? fault with
                    {
                        End = now + Duration.Max(AssumedLeft, site.Time.Step),
                    }
                    : fault
            );
}
