namespace GridTwin.Simulation;

/// <summary>
/// An FMU as an asset's physics sees it: values in the twin's units, on the simulation's clock. It starts on first use.
/// </summary>
/// <remarks>
/// The clock needs an asset's power before time moves, but an FMU shows its response to an input only after a step,
/// and few can take a step back. So after an input has changed, the FMU is stepped a moment ahead of the clock.
/// </remarks>
internal sealed class FmuInstance(Fmu fmu, Asset asset, Site site) : IDisposable
{
    private static readonly Duration Moment = Duration.FromMilliseconds(1);

    // Inputs can change several times at one instant, and each change puts the FMU further ahead.
    private static readonly Duration MaxLead = Duration.FromMilliseconds(500);

    private readonly FmuProcess _process = new(fmu);
    private readonly List<string> _outputKeys = [.. FmuSignals.OutputKeys.Where(fmu.Signals.ContainsKey)];
    private readonly Dictionary<string, Profile> _profiles = FmuSignals
        .ProfileKeys.Where(fmu.Signals.ContainsKey)
        .ToDictionary(key => key, key => FmuSignals.ProfileOf(key, asset, site.Weather));
    private readonly Dictionary<string, double> _inputs = FmuSignals
        .InputKeys.Where(fmu.Signals.ContainsKey)
        .ToDictionary(key => key, _ => 0.0);
    private readonly TimeGrid _exchanges = new(site.Time.Start, fmu.Step ?? site.Tick, Count: 0, site.Time.Zone);
    private double[]? _outputs;
    private bool _hasNewInputs;
    private Instant _time = site.Time.Start;

    public string Name => fmu.Archive.Name;

    /// <summary>The FMU can be stepped only by whole multiples of this.</summary>
    private Duration Resolution =>
        fmu.Description.HasVariableStep ? fmu.Description.InternalStep ?? Duration.FromTicks(1) : _exchanges.Step;

    public void Dispose() => _process.Dispose();

    /// <summary>A heat wave changes the weather and the loads that it is given.</summary>
    public void Revise(Site truth)
    {
        foreach (var key in _profiles.Keys.ToList())
            _profiles[key] = FmuSignals.ProfileOf(key, truth.VersionOf(asset), truth.Weather);
    }

    /// <summary>Null if the twin maps no variable to it.</summary>
    public double? Output(string key)
    {
        _outputs ??= Start();
        var index = _outputKeys.IndexOf(key);
        return index < 0 ? null : fmu.Signals[key].ToTwin(_outputs[index]);
    }

    /// <summary>The value holds from the FMU's next step. It is dropped if the twin maps no variable to it.</summary>
    public void SetInput(string key, double value)
    {
        if (!_inputs.TryGetValue(key, out var oldValue) || oldValue == value)
            return;

        _inputs[key] = value;
        _hasNewInputs = true;
    }

    public void AdvanceTo(Instant time)
    {
        var steps = (time - _time).BclCompatibleTicks / Resolution.BclCompatibleTicks;
        if (fmu.Description.HasVariableStep && steps > 0)
        {
            Step(Duration.FromTicks(steps * Resolution.BclCompatibleTicks));
            return;
        }

        for (var step = 0; step < steps; step++)
            Step(Resolution);
    }

    /// <summary>Gives it the weather, and brings its outputs up to date with its inputs if it can be stepped.</summary>
    public void Respond(Instant now)
    {
        _outputs ??= Start();
        SetProfilesAt(now);
        var length = Resolution * (long)Math.Ceiling(Moment / Resolution);
        if (_hasNewInputs && _time - now < MaxLead && _time + length <= site.Time.End)
            Step(length);
    }

    public bool IsAheadOf(Instant now) => _time > now;

    /// <summary>Before this time, its outputs would tell nothing new.</summary>
    public Instant EarliestExchangeAfter(Instant now) =>
        Instant.Max(now + Moment, IsAheadOf(now) ? _time : _time + Resolution);

    /// <summary>When values must be exchanged again, even if no set-point changes.</summary>
    public Instant NextExchangeAfter(Instant now) =>
        _profiles
            .Values.Select(profile => profile.NextChangeAfter(now))
            .Append(_exchanges.NextBoundaryAfter(now))
            .Append(site.Time.NextBoundaryAfter(now))
            .Min();

    private double[] Start()
    {
        var (library, resources) = _process.Start();
        var nameplate =
            from signal in fmu.Signals
            let value = FmuSignals.NameplateValue(signal.Key, asset)
            where value is not null
            select signal.Value.ToFmu(value.Value);
        var setup = new FmuSetup
        {
            Version = fmu.Description.Version,
            LibraryPath = library,
            ResourcesPath = resources,
            InstanceName = asset.Id,
            Token = fmu.Description.Token,
            StopTimeS = SecondsOnOwnClock(site.Time.End),
            Parameters = [.. nameplate, .. fmu.Parameters],
            Outputs = [.. _outputKeys.Select(key => fmu.Signals[key].Variable)],
        };
        SetProfilesAt(site.Time.Start);
        return Exchange(setup);
    }

    private void Step(Duration length)
    {
        _time += length;
        _outputs = Exchange(setup: null);
    }

    private double[] Exchange(FmuSetup? setup)
    {
        var isSending = _hasNewInputs || setup is not null;
        var inputs = isSending ? _inputs.Select(input => fmu.Signals[input.Key].ToFmu(input.Value)) : [];
        _hasNewInputs = false;
        return _process.Ask(new FmuRequest(setup, [.. inputs], SecondsOnOwnClock(_time)));
    }

    private void SetProfilesAt(Instant now)
    {
        foreach (var (key, profile) in _profiles)
            SetInput(key, profile.At(now));
    }

    private double SecondsOnOwnClock(Instant time) => (time - site.Time.Start + fmu.StartTime).TotalSeconds;
}
