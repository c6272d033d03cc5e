namespace GridTwin.Model;

/// <summary>
/// Follows one transformer through a run, by the difference equations of IEC 60076-7. Each step of the run is cut into
/// equal intervals that are no longer than the transformer's time step. Within one, the load may change at any instant,
/// but the states relax from where they were at its start. So a result does not depend on when other events fall.
/// </summary>
internal sealed class TransformerHeating
{
    private readonly string _assetId;
    private readonly Transformer _transformer;
    private readonly Site _site;
    private readonly double _ratedA;
    private readonly long _intervalsPerStep;
    private Profile _ambientC;
    private ThermalState _state;
    private ThermalState? _atIntervalStart;

    private TransformerHeating(Branch branch, Transformer transformer, Site site, Network network)
    {
        _assetId = branch.Asset.Id;
        _transformer = transformer;
        _site = site;
        _ratedA = transformer.RatingKva / branch.Wiring.KwPerA(site.Grid?.VoltageV ?? 0) ?? branch.Incomer.LimitA;
        _intervalsPerStep = (long)Math.Ceiling(site.Time.Step / transformer.TimeStep);
        _ambientC = site.AirTemperatureC(transformer.AmbientC, Transformer.DefaultAmbientC);

        var initialLoad = transformer.InitialLoad ?? FirstLoadsCurrentA(branch, site, network) / _ratedA;
        _state = transformer.Constants.SteadyAt(initialLoad, _ambientC.At(site.Time.Start));
    }

    /// <summary>One for each transformer, by the id of its grid connection or panel.</summary>
    public static Dictionary<string, TransformerHeating> Of(Site site)
    {
        var heatings = new Dictionary<string, TransformerHeating>();
        var network = new Network(site.Assets);
        foreach (var branch in network.Circuit?.Branches ?? [])
        {
            if (branch.Incomer.Transformer is { } transformer)
                heatings[branch.Asset.Id] = new TransformerHeating(branch, transformer, site, network);
        }
        return heatings;
    }

    /// <summary>Takes on a heat wave that was added during the run.</summary>
    public void Revise(Site truth) =>
        _ambientC = truth.AirTemperatureC(_transformer.AmbientC, Transformer.DefaultAmbientC);

    /// <summary>Records that its most loaded line carried a current for some time. Call it in order of time.</summary>
    public void Carry(double currentA, Instant from, Instant to, AssetTrace trace, ViolationLog violations)
    {
        var load = currentA / _ratedA;
        var constants = _transformer.Constants;
        while (from < to)
        {
            var step = _site.Time.IndexOf(from);
            var interval = IntervalAt(from, step);
            var until = Instant.Min(to, interval.End);
            var before = _state;
            _atIntervalStart ??= before;

            var steady = constants.SteadyAt(load, _ambientC.Mean(from, until));
            var perMinute = constants.ChangePerMinute(_atIntervalStart.Value, steady);
            var after = before.After((until - from).TotalMinutes, perMinute);
            _state = after;
            if (from == _site.Time.At(step))
            {
                trace[Quantity.PeakHotSpotC][step] = before.HotSpotC;
                trace[Quantity.PeakTopOilC][step] = before.TopOilC;
            }
            Record(after, load, trace, step);
            RecordExcess(before.HotSpotC, after.HotSpotC, from, until, violations);

            if (until == interval.End)
            {
                var ageingRate = _transformer.AgeingRateAt(after.HotSpotC);
                trace[Quantity.LifeUsedMin][step] += ageingRate * interval.Duration.TotalMinutes;
                _atIntervalStart = null;
            }
            from = until;
        }
    }

    /// <summary>Only the loads count, so that a transformer starts alike under every controller.</summary>
    private static double FirstLoadsCurrentA(Branch branch, Site site, Network network)
    {
        var flows = new BusFlows(network);
        foreach (var load in site.Assets.OfType<Load>())
            flows.ChangeDraw(network.OutletOf(load), fromKw: 0, load.DemandKw.At(site.Time.Start));

        var currents = flows.Lines?.CurrentsIn(branch) ?? default;
        return currents[currents.HighestLine].Magnitude;
    }

    private static void Record(ThermalState state, double load, AssetTrace trace, int step)
    {
        trace[Quantity.HotSpotC][step] = state.HotSpotC;
        trace[Quantity.TopOilC][step] = state.TopOilC;
        trace.RaisePeak(Quantity.PeakHotSpotC, step, state.HotSpotC);
        trace.RaisePeak(Quantity.PeakTopOilC, step, state.TopOilC);
        trace.RaisePeak(Quantity.PeakLoadFactor, step, load);
    }

    private Interval IntervalAt(Instant time, int step)
    {
        var stepStart = _site.Time.At(step);
        var length = Duration.FromTicks(_site.Time.Step.BclCompatibleTicks / _intervalsPerStep);

        // The last interval takes what the division leaves over.
        var index = Math.Min(_intervalsPerStep - 1, (time - stepStart).BclCompatibleTicks / length.BclCompatibleTicks);
        var start = stepStart + (length * index);
        return new Interval(start, index == _intervalsPerStep - 1 ? _site.Time.At(step + 1) : start + length);
    }

    /// <summary>The temperature is linear in between, which gives the instant at which it crosses the limit.</summary>
    private void RecordExcess(double beforeC, double afterC, Instant from, Instant to, ViolationLog violations)
    {
        var limitC = _transformer.HotSpotLimitC;
        var excessK = Math.Max(beforeC, afterC) - limitC;
        if (excessK <= 0)
            return;

        Instant Crossing() => from + ((to - from) * ((limitC - beforeC) / (afterC - beforeC)));
        var cause = $"The transformer's hot spot is above its limit of {Text.Number(limitC)} °C.";
        var breach = new Breach(Transformer.HotSpotKind, cause, excessK, Unit: "K", UnitsPerKwh: null);
        violations.Add(_assetId, breach, beforeC < limitC ? Crossing() : from, afterC < limitC ? Crossing() : to);
    }
}
