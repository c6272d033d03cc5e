namespace GridTwin.Studies;

/// <summary>
/// Fits a battery's capacity, efficiencies and converter losses to its energy balance. A state of charge shows only
/// efficiency over capacity in each direction: two figures for three parameters. So unless the stored energy is
/// measured too, the round-trip efficiency is fitted in place of the two one-way efficiencies.
/// </summary>
internal sealed class BatteryCalibration
{
    private const string CapacityKey = "capacity_kwh";
    private const string RoundTripKey = "round_trip_efficiency";
    private const string ChargeEfficiencyKey = "charge_efficiency";
    private const string DischargeEfficiencyKey = "discharge_efficiency";
    private const string RoundTripRemark =
        "Without measurements of stored_kwh, the charge and discharge efficiencies cannot be told apart. "
        + "They keep the ratio that they have in the twin, and the fitted capacity depends on that ratio.";

    private readonly Battery _battery;
    private readonly List<StoreLog> _logs = [];
    private readonly bool _hasStoredEnergy;

    public BatteryCalibration(Battery battery, MeasuredSite measured)
    {
        _battery = battery;
        var levels = measured.Levels(battery);
        _hasStoredEnergy = levels.Exists(level => level.Quantity == Quantity.StoredKwh);
        if (measured.PowerKw(battery) is { } powerKw)
            _logs = levels.ConvertAll(level => new StoreLog(level.Quantity, level.Signal, powerKw));
    }

    private ChargingModel Charging => _battery.Charging;

    private double StatedRoundTrip => Charging.ChargeEfficiency * Charging.DischargeEfficiency;

    private FitParameter[] OneWayEfficiencies =>
        [
            FitParameter.Relative(ChargeEfficiencyKey, Charging.ChargeEfficiency),
            FitParameter.Relative(DischargeEfficiencyKey, Charging.DischargeEfficiency),
        ];

    public AssetCalibration Fit()
    {
        TelemetryModel? model = _logs.Count > 0 ? BlocksAt : null;
        var fit = AssetCalibration.Fit(
            _battery,
            Parameters(),
            "kWh",
            model,
            "measurements of power_kw, and of soc or stored_kwh"
        );

        // The fitted capacity is today's, so it already includes all fade so far.
        if (_battery.FadePerCycle > 0 && fit.Overlay.Any(entry => entry.Key == CapacityKey))
            fit = fit with { Overlay = [.. fit.Overlay, ("capacity_fade.scale", 1), ("capacity_fade.cycles", 0)] };

        return _hasStoredEnergy ? fit : WithRoundTripSplit(fit);
    }

    private FitParameter[] Parameters()
    {
        var capacity = FitParameter.Relative(CapacityKey, _battery.CapacityKwh);
        var converter = ConverterFit.Parameters(Charging.Converter);
        return _hasStoredEnergy
            ? [.. OneWayEfficiencies, capacity, .. converter]
            : [capacity, FitParameter.Relative(RoundTripKey, StatedRoundTrip), .. converter];
    }

    /// <summary>Reads values that are in the order of <see cref="Parameters"/>.</summary>
    private (double CapacityKwh, double ChargeEfficiency, double DischargeEfficiency) Unpack(double[] values)
    {
        if (_hasStoredEnergy)
            return (CapacityKwh: values[2], ChargeEfficiency: values[0], DischargeEfficiency: values[1]);

        // Both efficiencies are scaled alike, so they keep the twin's ratio.
        var scale = Math.Sqrt(Math.Abs(values[1]) / StatedRoundTrip);
        return (CapacityKwh: values[0], Charging.ChargeEfficiency * scale, Charging.DischargeEfficiency * scale);
    }

    private List<TelemetryBlock> BlocksAt(double[] values)
    {
        var (capacityKwh, chargeEfficiency, dischargeEfficiency) = Unpack(values);
        var charging = Charging with
        {
            ChargeEfficiency = chargeEfficiency,
            DischargeEfficiency = dischargeEfficiency,
            Converter = ConverterFit.CurveAt(Charging.Converter, values),
        };
        var candidate = _battery with { CapacityKwh = capacityKwh, Charging = charging };

        // The state of charge and the stored energy of the same hours count as one block.
        var byStart = _logs
            .SelectMany(log => log.Compare(candidate, nameplate: _battery))
            .GroupBy(block => block.Start);
        return [.. byStart.OrderBy(blocks => blocks.Key).Select(Merge)];
    }

    private static TelemetryBlock Merge(IGrouping<Instant, TelemetryBlock> blocks) =>
        new(
            blocks.Key,
            [.. blocks.SelectMany(block => block.Simulated)],
            [.. blocks.SelectMany(block => block.Measured)]
        );

    /// <summary>A twin has no key for the round trip, so the overlay gets the two one-way efficiencies.</summary>
    private AssetCalibration WithRoundTripSplit(AssetCalibration fit)
    {
        var fitted = Unpack([.. fit.Estimates.Select(estimate => estimate.Value)]);
        var overlay = new List<(string Key, double Value)>();
        foreach (var entry in fit.Overlay)
        {
            if (entry.Key == RoundTripKey)
            {
                overlay.Add((ChargeEfficiencyKey, Math.Min(1, fitted.ChargeEfficiency)));
                overlay.Add((DischargeEfficiencyKey, Math.Min(1, fitted.DischargeEfficiency)));
            }
            else
            {
                overlay.Add(entry);
            }
        }

        return fit with
        {
            Estimates = [.. fit.Estimates, .. OneWayEfficiencies.Select(ParameterEstimate.Undetermined)],
            Overlay = overlay,
            Remark = fit.RmsBefore is null ? fit.Remark : $"{fit.Remark} {RoundTripRemark}".TrimStart(),
        };
    }
}
