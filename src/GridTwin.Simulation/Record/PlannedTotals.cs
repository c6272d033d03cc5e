namespace GridTwin.Simulation;

/// <summary>
/// Prices the plans in force with each kWh counted once. Energy that was re-planned is taken out of a copy of their
/// trace: out of the store, out of the feeders above it, and out of what supplied it.
/// </summary>
internal sealed class PlannedTotals
{
    private readonly Site _site;
    private readonly Network _network;
    private readonly Trace _counted;
    private readonly double _stepHours;

    // The import that re-planned discharge stood in for. It is paid for, but no plan expected it to set a peak.
    private double _addedImportKwh;

    private PlannedTotals(Site site, Trace inForce)
    {
        _site = site;
        _network = new Network(site.Assets);
        _counted = inForce.Copy();
        _stepHours = site.Time.StepHours;
    }

    public static Ledger LedgerOf(
        Site site,
        Trace inForce,
        IReadOnlyList<StoreEnergy> replanned,
        IReadOnlyList<StoreEnergy> repeatedShortfalls
    )
    {
        if (replanned.Count == 0 && repeatedShortfalls.Count == 0)
            return new Ledger(site, inForce);

        var totals = new PlannedTotals(site, inForce);
        foreach (var ofStep in replanned.GroupBy(energy => energy.Step))
            totals.TakeOut(ofStep, ofStep.Key);
        foreach (var shortfall in repeatedShortfalls)
        {
            var shortfallsKwh = totals._counted[CarPark.AssetIdOf(shortfall.Id)][Quantity.ShortfallKwh];
            shortfallsKwh[shortfall.Step] = Math.Max(0, shortfallsKwh[shortfall.Step] - shortfall.Kwh);
        }

        var ledger = new Ledger(site, inForce, totals._counted);
        if (site.Grid is { } grid)
            ledger.AddFootprint(grid.Footprint, totals._addedImportKwh);
        return ledger;
    }

    private static double ShareOf(double partKwh, double wholeKwh) =>
        wholeKwh > 0 ? Math.Min(1, partKwh / wholeKwh) : 0;

    private static void Reduce(AssetTrace trace, Quantity quantity, int step, double share)
    {
        if (trace.Find(quantity) is { } series)
            series[step] *= 1 - share;
    }

    private void TakeOut(IEnumerable<StoreEnergy> replanned, int step)
    {
        var mainBusKwh = 0.0;
        foreach (var stores in replanned.GroupBy(energy => CarPark.AssetIdOf(energy.Id), energy => energy.Kwh))
        {
            var asset = _network.AssetOf(stores.Key);
            var chargeKwh = stores.Where(kwh => kwh > 0).Sum();
            var dischargeKwh = -stores.Where(kwh => kwh < 0).Sum();
            TakeOutOfStore(_counted[asset.Id], step, chargeKwh, dischargeKwh);

            var drawKwh = BusKwh(asset, chargeKwh) + BusKwh(asset, -dischargeKwh);
            foreach (var feeder in _network.Upstream(_network.BusOf(asset)))
                drawKwh = TakeOutOfFeeder(feeder, step, drawKwh);
            mainBusKwh += drawKwh;
        }

        if (mainBusKwh > 0)
            TakeOutDraw(step, mainBusKwh);
        else
            TakeOutSupply(step, -mainBusKwh);
    }

    private static void TakeOutOfStore(AssetTrace trace, int step, double chargeKwh, double dischargeKwh)
    {
        var allDischargeKwh = trace[Quantity.DischargeKwh][step];
        var allChargeKwh = trace[Quantity.EnergyKwh][step] + allDischargeKwh;
        var chargeShare = ShareOf(chargeKwh, allChargeKwh);
        var dischargeShare = ShareOf(dischargeKwh, allDischargeKwh);
        var isRefund = trace.Find(Quantity.Fees)?[step] < 0 && allDischargeKwh > 0;

        trace[Quantity.EnergyKwh][step] -= chargeKwh - dischargeKwh;
        Reduce(trace, Quantity.DischargeKwh, step, dischargeShare);
        Reduce(trace, Quantity.V2gPayments, step, dischargeShare);
        Reduce(trace, Quantity.Fees, step, isRefund ? dischargeShare : chargeShare);
        Reduce(trace, Quantity.FadedKwh, step, ShareOf(chargeKwh + dischargeKwh, allChargeKwh + allDischargeKwh));
    }

    /// <summary>Returns by how much the feeder then draws less from the bus above it.</summary>
    private double TakeOutOfFeeder(Feeder feeder, int step, double drawKwh)
    {
        var trace = _counted[feeder.Id];
        var beforeKwh = trace[Quantity.ImportKwh][step] - trace[Quantity.ExportKwh][step];
        var afterKwh = feeder.ClampToRating((beforeKwh - drawKwh) / _stepHours, availability: 1) * _stepHours;
        trace[Quantity.ImportKwh][step] = Math.Max(0, afterKwh);
        trace[Quantity.ExportKwh][step] = Math.Max(0, -afterKwh);
        return BusKwh(feeder, beforeKwh) - BusKwh(feeder, afterKwh);
    }

    /// <summary>Less is imported, then less generated, and then more exported. Any rest would be curtailed.</summary>
    private void TakeOutDraw(int step, double drawKwh)
    {
        if (_site.Grid is not { } grid)
        {
            TakeOutOfGenerators(step, drawKwh);
            return;
        }

        var trace = _counted[grid.Id];
        var importKwh = Math.Min(drawKwh, trace[Quantity.ImportKwh][step]);
        Reduce(trace, Quantity.Purchases, step, ShareOf(importKwh, trace[Quantity.ImportKwh][step]));
        Reduce(trace, Quantity.ExcessKwh, step, ShareOf(importKwh, trace[Quantity.ExcessKwh][step]));
        trace[Quantity.ImportKwh][step] -= importKwh;

        var generatedKwh = TakeOutOfGenerators(step, drawKwh - importKwh);
        var limitKwh = grid.ExportLimitKw.Mean(_site.Time.At(step), _site.Time.At(step + 1)) * _stepHours;
        var roomKwh = Math.Max(0, limitKwh - trace[Quantity.ExportKwh][step]);
        var exportKwh = Math.Min(roomKwh, drawKwh - importKwh - generatedKwh);
        trace[Quantity.Sales][step] += exportKwh * trace[Quantity.SellPrice][step];
    }

    /// <summary>Less is exported, and then more imported. An island generates more.</summary>
    private void TakeOutSupply(int step, double supplyKwh)
    {
        if (_site.Grid is not { } grid)
        {
            TakeOutOfGenerators(step, -supplyKwh);
            return;
        }

        var trace = _counted[grid.Id];
        var exportKwh = Math.Min(supplyKwh, trace[Quantity.ExportKwh][step]);
        Reduce(trace, Quantity.Sales, step, ShareOf(exportKwh, trace[Quantity.ExportKwh][step]));

        var importKwh = supplyKwh - exportKwh;
        trace[Quantity.Purchases][step] += importKwh * trace[Quantity.BuyPrice][step];
        _addedImportKwh += importKwh;
    }

    /// <summary>Scales the fuel of the generators that run. Returns the output that was taken out.</summary>
    private double TakeOutOfGenerators(int step, double kwh)
    {
        var generators = _site.Assets.OfType<Generator>().Where(_network.IsElectric);
        var traces = generators.Select(generator => _counted[generator.Id]).ToList();
        var outputKwh = traces.Sum(trace => trace[Quantity.EnergyKwh][step]);
        var share = outputKwh > Tolerance.Kwh ? ShareOf(kwh, outputKwh) : 0;
        foreach (var trace in traces)
        {
            Reduce(trace, Quantity.FuelKwh, step, share);
            Reduce(trace, Quantity.SquaredKw2H, step, 1 - Math.Pow(1 - share, 2));
        }

        return share * outputKwh;
    }

    private double BusKwh(Asset asset, double drawKwh) => asset.BusKw(drawKwh / _stepHours) * _stepHours;
}
