namespace GridTwin.Studies;

/// <summary>
/// Fits the parameters of stores and of renewable sources to their telemetry. A store declares its own, except that a
/// battery's depend on what is measured.
/// </summary>
internal sealed class Calibration(MeasuredSite measured)
{
    // Output above this share of its set-point may have been curtailed.
    private const double CurtailedFromShare = 0.95;

    public List<AssetCalibration> OfAll() => [.. measured.Site.Assets.Select(Of).OfType<AssetCalibration>()];

    private AssetCalibration? Of(Asset asset) =>
        asset switch
        {
            Battery { Storage: not null } battery => new BatteryCalibration(battery, measured).Fit(),
            { Storage: { } storage } when asset.Tunables() is [_, ..] tunables => OfStore(asset, storage, tunables),
            Renewable source => OfRenewable(source),
            _ => null,
        };

    private AssetCalibration OfStore(Asset store, StorageModel storage, IReadOnlyList<Tunable> tunables)
    {
        FitParameter[] parameters = [.. tunables.Select(each => FitParameter.Relative(each.Key, each.Value))];
        var neededSignals = $"measurements of power_kw, and of {storage.Level.Name} or stored_kwh";
        return AssetCalibration.Fit(store, parameters, "kWh", StoreModel(store, tunables), neededSignals);
    }

    private TelemetryModel? StoreModel(Asset store, IReadOnlyList<Tunable> tunables)
    {
        if (measured.PowerKw(store) is not { } powerKw || measured.Levels(store) is not [var level, ..])
            return null;

        var log = new StoreLog(level.Quantity, level.Signal, powerKw);
        return values =>
        {
            var candidate = store;
            foreach (var (tunable, value) in tunables.Zip(values))
                candidate = tunable.Set(candidate, value);
            return log.Compare(candidate, nameplate: store);
        };
    }

    private AssetCalibration OfRenewable(Renewable source)
    {
        List<FitParameter> parameters = [FitParameter.Relative("yield_factor", source.YieldFactor)];
        if (source is Pv { Converter: EfficiencyCurve.Losses curve })
            parameters.AddRange(ConverterFit.Parameters(curve));

        var neededSignals = $"a source modelled from the weather, and measurements of power_kw and {source.WeatherKey}";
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
