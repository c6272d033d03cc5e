namespace GridTwin.Studies;

/// <summary>What telemetry says of one asset.</summary>
/// <param name="Asset">As the twin has it.</param>
/// <param name="Estimates">One for each parameter.</param>
/// <param name="Unit">Of the errors.</param>
/// <param name="RmsBefore">On the held-out data, with the twin's values. Null with too little data.</param>
/// <param name="RmsAfter">The same with the fitted ones.</param>
/// <param name="Overlay">The keys to set on the asset.</param>
/// <param name="Remark">What the estimates rest on, or what is missing.</param>
internal sealed record AssetCalibration(
    Asset Asset,
    IReadOnlyList<ParameterEstimate> Estimates,
    string Unit,
    double? RmsBefore,
    double? RmsAfter,
    IReadOnlyList<(string Key, double Value)> Overlay,
    string Remark
);

/// <summary>Fits the parameters of batteries, hydrogen systems, PV and wind to their telemetry.</summary>
internal sealed class Calibration(MeasuredSite measured)
{
    private const string RoundTrip = "round_trip_efficiency";
    private const string ChargeEfficiency = "charge_efficiency";
    private const string DischargeEfficiency = "discharge_efficiency";
    private const double WidestShare = 0.05;

    // Output this near its set-point may have been held back by it.
    private const double CurtailedFrom = 0.95;

    public List<AssetCalibration> OfAll() =>
        [
            .. measured
                .Site.Assets.Select(asset =>
                    asset switch
                    {
                        Battery battery and not Vehicle => Of(battery),
                        Hydrogen hydrogen => Of(hydrogen),
                        Renewable source => Of(source),
                        _ => null,
                    }
                )
                .OfType<AssetCalibration>(),
        ];

    private static FitParameter Share(string key, double stated) =>
        new(key, stated, WidestShare * Math.Max(stated, 0.1));

    /// <summary>A curve that is given as a table is kept.</summary>
    private static FitParameter[] CurveUnknowns(EfficiencyCurve? curve) =>
        curve is EfficiencyCurve.Table
            ? []
            :
            [
                new("converter.no_load_loss", (curve as EfficiencyCurve.Losses)?.NoLoad ?? 0, 0.005, curve is null),
                new("converter.quadratic_loss", (curve as EfficiencyCurve.Losses)?.Quadratic ?? 0, 0.03, curve is null),
            ];

    private static EfficiencyCurve? CurveOf(EfficiencyCurve? stated, double[] values) =>
        stated as EfficiencyCurve.Table ?? (EfficiencyCurve)new EfficiencyCurve.Losses(values[^2], values[^1]);

    private static AssetCalibration Fit(
        Asset asset,
        FitParameter[] unknowns,
        string unit,
        Func<double[], List<TelemetryBlock>>? model,
        string needs
    )
    {
        var (estimates, before, after) = new LeastSquares(unknowns, model ?? (_ => [])).Fit();

        // A curve is written whole, or not at all.
        bool IsWritten(ParameterEstimate estimate) =>
            estimates.Exists(other =>
                other.HalfWidth is not null && (other == estimate || (IsOfCurve(other) && IsOfCurve(estimate)))
            );
        static bool IsOfCurve(ParameterEstimate estimate) =>
            estimate.Unknown.Key.StartsWith("converter.", StringComparison.Ordinal);
        var overlay = estimates
            .Where(IsWritten)
            .Select(estimate =>
                (
                    estimate.Unknown.Key,
                    Math.Clamp(
                        estimate.Value,
                        0,
                        estimate.Unknown.Key.EndsWith("efficiency", StringComparison.Ordinal) ? 1 : 1e9
                    )
                )
            );
        var remark =
            model is null ? $"It needs {needs}."
            : before is null ? "There is too little data: it needs 16 hours or more."
            : estimates.Exists(estimate => estimate is { HalfWidth: null, Unknown.IsExtra: false })
            && estimates.Exists(estimate => estimate.HalfWidth is not null)
                ? "The fitted values assume the twin's for the others."
            : "";
        return new(asset, estimates, unit, before, after, [.. overlay], remark);
    }

    private AssetCalibration Of(Battery battery)
    {
        var (charging, levels, powerKw) = (battery.Charging, measured.Levels(battery), measured.PowerKw(battery));
        var logs = powerKw is null
            ? []
            : levels.ConvertAll(level => new StoreLog(level.Quantity, level.Signal, powerKw));

        // A state of charge shows only efficiency over capacity for each direction: two figures for three parameters.
        var splits = levels.Exists(level => level.Quantity == Quantity.StoredKwh);
        var roundTrip = charging.ChargeEfficiency * charging.DischargeEfficiency;
        (double Charge, double Discharge) Efficiencies(double[] values) =>
            splits
                ? (values[0], values[1])
                : (
                    charging.ChargeEfficiency * Math.Sqrt(Math.Abs(values[1]) / roundTrip),
                    charging.DischargeEfficiency * Math.Sqrt(Math.Abs(values[1]) / roundTrip)
                );
        List<TelemetryBlock> Model(double[] values)
        {
            var (charge, discharge) = Efficiencies(values);
            var tried = battery with
            {
                CapacityKwh = values[splits ? 2 : 0],
                Charging = charging with
                {
                    ChargeEfficiency = charge,
                    DischargeEfficiency = discharge,
                    Converter = CurveOf(charging.Converter, values),
                },
            };
            return
            [
                .. logs.SelectMany(log => log.Against(tried, battery))
                    .GroupBy(stretch => stretch.Start)
                    .OrderBy(same => same.Key)
                    .Select(same => new TelemetryBlock(
                        same.Key,
                        [.. same.SelectMany(stretch => stretch.Simulated)],
                        [.. same.SelectMany(stretch => stretch.Measured)]
                    )),
            ];
        }

        FitParameter[] efficiencies =
        [
            Share(ChargeEfficiency, charging.ChargeEfficiency),
            Share(DischargeEfficiency, charging.DischargeEfficiency),
        ];
        var capacity = Share("capacity_kwh", battery.CapacityKwh);
        FitParameter[] unknowns = splits ? [.. efficiencies, capacity] : [capacity, Share(RoundTrip, roundTrip)];
        var fit = Fit(
            battery,
            [.. unknowns, .. CurveUnknowns(charging.Converter)],
            "kWh",
            logs.Count > 0 ? Model : null,
            "power_kw, and soc or stored_kwh"
        );

        // The fitted capacity is today's, with all fade so far in it.
        if (battery.FadePerCycle > 0 && fit.Overlay.Any(key => key.Key == capacity.Key))
            fit = fit with { Overlay = [.. fit.Overlay, ("capacity_fade.scale", 1), ("capacity_fade.cycles", 0)] };
        if (splits)
            return fit;

        var shared = Efficiencies([.. fit.Estimates.Select(estimate => estimate.Value)]);
        return fit with
        {
            Estimates =
            [
                .. fit.Estimates,
                .. efficiencies.Select(unknown => new ParameterEstimate(unknown, unknown.Stated, null)),
            ],
            Overlay =
            [
                .. fit.Overlay.SelectMany(key =>
                    key.Key == RoundTrip
                        ?
                        [
                            (ChargeEfficiency, Math.Min(1, shared.Charge)),
                            (DischargeEfficiency, Math.Min(1, shared.Discharge)),
                        ]
                        : new[] { key }
                ),
            ],
            Remark = fit.RmsBefore is null
                ? fit.Remark
                : $"{fit.Remark} Without stored_kwh the two efficiencies cannot be told apart: they keep the twin's ratio, and the capacity rests on that.".TrimStart(),
        };
    }

    private AssetCalibration Of(Hydrogen hydrogen)
    {
        var log =
            measured.PowerKw(hydrogen) is { } powerKw && measured.Levels(hydrogen) is [var level, ..]
                ? new StoreLog(level.Quantity, level.Signal, powerKw)
                : null;
        return Fit(
            hydrogen,
            [
                Share("electrolyser.efficiency", hydrogen.Electrolyser.Efficiency),
                Share("fuel_cell.efficiency", hydrogen.FuelCell.Efficiency),
            ],
            "kWh",
            log is null
                ? null
                : values =>
                    log.Against(
                        hydrogen with
                        {
                            Electrolyser = hydrogen.Electrolyser with { Efficiency = values[0] },
                            FuelCell = hydrogen.FuelCell with { Efficiency = values[1] },
                        },
                        hydrogen
                    ),
            "power_kw, and pressure_bar or stored_kwh"
        );
    }

    private AssetCalibration Of(Renewable source)
    {
        var (steps, curve) = (measured.Steps, (source as Pv)?.Converter as EfficiencyCurve.Losses);
        var capKw = measured.SetPointKw(source)?.Means(steps);
        var freeKw =
            measured.WeatherOf(source) is null || measured.PowerKw(source) is not { } powerKw
                ? null
                : measured.WhereKnown(
                    source,
                    [.. powerKw.Means(steps).Select((kw, step) => kw >= CurtailedFrom * capKw?[step] ? double.NaN : kw)]
                );
        Renewable Tried(double[] values) =>
            (curve is null ? source : (Pv)source with { Converter = CurveOf(curve, values) }) with
            {
                YieldFactor = values[0],
            };
        return Fit(
            source,
            [Share("yield_factor", source.YieldFactor), .. curve is null ? [] : CurveUnknowns(curve)],
            "kW",
            freeKw is null
                ? null
                : values =>
                    TelemetryBlock.Of(steps, Tried(values).AvailableKw(measured.Site.Weather).Means(steps), freeKw),
            $"a model, power_kw and {(source is Wind ? Weather.WindKey : Weather.IrradianceKey)}"
        );
    }
}
