namespace GridTwin.Studies;

/// <summary>Fits the parameters of batteries, hydrogen systems, PV and wind to their telemetry.</summary>
internal sealed class Calibration(MeasuredSite measured)
{
    // Output above this share of its set-point may have been curtailed.
    private const double CurtailedFromShare = 0.95;

    public List<AssetCalibration> OfAll() => [.. measured.Site.Assets.Select(Of).OfType<AssetCalibration>()];

    private AssetCalibration? Of(Asset asset) =>
        asset switch
        {
            Battery battery and not Vehicle => new BatteryCalibration(battery, measured).Fit(),
            Hydrogen hydrogen => OfHydrogen(hydrogen),
            Renewable source => OfRenewable(source),
            _ => null,
        };

    private AssetCalibration OfHydrogen(Hydrogen hydrogen)
    {
        FitParameter[] parameters =
        [
            FitParameter.Relative("electrolyser.efficiency", hydrogen.Electrolyser.Efficiency),
            FitParameter.Relative("fuel_cell.efficiency", hydrogen.FuelCell.Efficiency),
        ];
        var model = HydrogenModel(hydrogen);
        return AssetCalibration.Fit(
            hydrogen,
            parameters,
            "kWh",
            model,
            "measurements of power_kw, and of pressure_bar or stored_kwh"
        );
    }

    private TelemetryModel? HydrogenModel(Hydrogen hydrogen)
    {
        if (measured.PowerKw(hydrogen) is not { } powerKw || measured.Levels(hydrogen) is not [var level, ..])
            return null;

        var log = new StoreLog(level.Quantity, level.Signal, powerKw);
        return values =>
        {
            var candidate = hydrogen with
            {
                Electrolyser = hydrogen.Electrolyser with { Efficiency = values[0] },
                FuelCell = hydrogen.FuelCell with { Efficiency = values[1] },
            };
            return log.Compare(candidate, nameplate: hydrogen);
        };
    }

    private AssetCalibration OfRenewable(Renewable source)
    {
        List<FitParameter> parameters = [FitParameter.Relative("yield_factor", source.YieldFactor)];
        if (source is Pv { Converter: EfficiencyCurve.Losses curve })
            parameters.AddRange(ConverterFit.Parameters(curve));

        var weatherKey = source is Wind ? Weather.WindKey : Weather.IrradianceKey;
        var neededSignals = $"a source modelled from the weather, and measurements of power_kw and {weatherKey}";
        return AssetCalibration.Fit(source, [.. parameters], "kW", RenewableModel(source), neededSignals);
    }

    private TelemetryModel? RenewableModel(Renewable source)
    {
        if (measured.WeatherOf(source) is null || measured.PowerKw(source) is not { } powerKw)
            return null;

        var uncurtailedKw = measured.WhereKnown(source, UncurtailedKw(source, powerKw));
        return values =>
        {
            var candidate = source with { YieldFactor = values[0] };
            if (candidate is Pv { Converter: EfficiencyCurve.Losses curve } pv)
                candidate = pv with { Converter = ConverterFit.CurveAt(curve, values) };

            var simulatedKw = candidate.AvailableKw(measured.Site.Weather).Means(measured.Steps);
            return TelemetryBlock.Of(measured.Steps, simulatedKw, uncurtailedKw);
        };
    }

    /// <summary>The mean output in each step, or NaN where a set-point may have held it back.</summary>
    private double[] UncurtailedKw(Renewable source, Profile powerKw)
    {
        var outputKw = powerKw.Means(measured.Steps);
        if (measured.SetPointKw(source)?.Means(measured.Steps) is not { } setPointKw)
            return outputKw;

        return [.. outputKw.Select((kw, step) => kw >= CurtailedFromShare * setPointKw[step] ? double.NaN : kw)];
    }
}
