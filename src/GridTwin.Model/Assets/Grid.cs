namespace GridTwin.Model;

internal sealed record Grid(
    string Id,
    Profile ImportLimitKw,
    Profile ExportLimitKw,
    Profile BuyPrice,
    Profile SellPrice,
    double DemandChargePerKw,
    Footprint Footprint
) : Asset(Id)
{
    public override string Type => "grid";

    public override int DrawSign => -1;

    // A kWh in the peak step costs a kW's demand charge over the step's hours. That is rare, so a margin of 2 will do, not 100.
    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) =>
        Math.Max(
            BuyPrice.LargestMagnitude(time)
                + Footprint.CostPerKwh(emissionPrices)
                + (DemandChargePerKw / time.StepHours / 50),
            SellPrice.LargestMagnitude(time)
        );

    public override Asset MapProfiles(ProfileChange change) =>
        this with
        {
            ImportLimitKw = change(new(Id, "import_limit_kw"), ImportLimitKw),
            ExportLimitKw = change(new(Id, "export_limit_kw"), ExportLimitKw),
            BuyPrice = change(new(Id, "buy_price"), BuyPrice),
            SellPrice = change(new(Id, "sell_price"), SellPrice),
        };

    public override AssetTrace NewTrace(TimeGrid steps) =>
        new(steps.Count) { [Quantity.BuyPrice] = BuyPrice.Means(steps), [Quantity.SellPrice] = SellPrice.Means(steps) };

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        var time = ledger.Site.Time;
        var importKwh = trace[Quantity.ImportKwh];
        var monthlyPeaksKw = Enumerable
            .Range(0, time.Count)
            .AggregateBy(time.MonthOf, 0.0, (peakKw, step) => Math.Max(peakKw, importKwh[step] / time.StepHours))
            .Select(month => month.Value)
            .ToList();
        ledger.PeakImportKw = monthlyPeaksKw.Max();
        ledger.AddCost("grid_import", importKwh.Zip(trace[Quantity.BuyPrice], (kwh, price) => kwh * price).Sum());
        ledger.AddCost(
            "grid_export",
            -trace[Quantity.ExportKwh].Zip(trace[Quantity.SellPrice], (kwh, price) => kwh * price).Sum()
        );
        ledger.AddCost("demand_charge", DemandChargePerKw * monthlyPeaksKw.Sum());
        ledger.AddFootprint(Footprint, importKwh.Sum());
        ledger.AddPenalty("grid_limit", trace.Total(Quantity.ExcessKwh), ledger.Site.Penalties.GridLimit);
    }

    /// <summary>The breach, with the assets that do most to cause it named in its cause.</summary>
    public static Breach Blame(Breach breach, IEnumerable<(string Id, double DrawKw)> draws)
    {
        var sign = breach.Kind == "import_limit" ? 1 : -1;
        var largest = draws
            .AggregateBy(draw => draw.Id, 0.0, (kw, draw) => kw + (sign * draw.DrawKw))
            .Where(asset => asset.Value >= 0.05)
            .OrderByDescending(asset => asset.Value)
            .Take(3)
            .Select(asset => $"{asset.Key} {Text.Number(Math.Round(asset.Value, 1))} kW")
            .ToList();
        return largest.Count == 0
            ? breach
            : breach with
            {
                Cause = $"{breach.Cause.TrimEnd('.')}, at first {string.Join(", ", largest)}.",
            };
    }

    /// <summary>Null within the limits. Export is a negative import.</summary>
    public static Breach? BreachAt(double importKw, double importLimitKw, double exportLimitKw)
    {
        if (importKw > importLimitKw + Tolerance.Kw)
        {
            return Breach.OfPower(
                "import_limit",
                "The site draws more than the connection allows.",
                importKw - importLimitKw
            );
        }

        return -importKw > exportLimitKw + Tolerance.Kw
            ? Breach.OfPower(
                "export_limit",
                "The site feeds in more than the connection allows.",
                -importKw - exportLimitKw
            )
            : null;
    }
}

/// <summary>The meter: the month's highest step mean so far, and what the present step has imported.</summary>
internal sealed record GridState(
    double ImportKw,
    double ImportLimitKw,
    double ExportLimitKw,
    double MonthPeakKw,
    double StepImportKwh
) : AssetState
{
    public override AssetState After(double hours) =>
        this with
        {
            StepImportKwh = StepImportKwh + (Math.Max(0, ImportKw) * hours),
        };
}
