namespace GridTwin.Model;

/// <summary>The bill for a ledger's trace of the grid connection, by month and line.</summary>
internal sealed class Bill(Grid grid, Ledger ledger)
{
    // A month with more prices than this is on a market price, and gets one line at the mean.
    private const int MaxPriceLines = 8;
    private const int PriceDecimals = 8;

    private readonly Tariff _tariff = grid.Tariff;
    private readonly TimeGrid _run = ledger.Site.Time;
    private readonly AssetTrace _trace = ledger.Counted[grid.Id];

    public static IEnumerable<BillLine> FixedLines(Tariff tariff, TimeGrid run)
    {
        var months = tariff.FixedPerDay == 0 ? [] : BillingPeriod.In(run, BillingCycle.Month);
        foreach (var month in months)
        {
            var days = month.DaysCoveredBy(run);
            yield return new BillLine(month.First, BillLine.Fixed, "fixed charge", days, "day", tariff.FixedPerDay);
        }

        foreach (var (cycle, amount) in tariff.FixedCharges)
        {
            var unit = cycle == BillingCycle.Year ? "year" : "month";
            foreach (var period in BillingPeriod.In(run, cycle))
            {
                var share = tariff.ShareOf(period, run);
                yield return new BillLine(
                    period.LastMonthIn(run),
                    BillLine.Fixed,
                    "fixed charge",
                    1,
                    unit,
                    amount,
                    share
                );
            }
        }
    }

    /// <summary>All lines, by month.</summary>
    public List<BillLine> Lines()
    {
        var months = BillingPeriod.In(_run, BillingCycle.Month).ToList();
        var purchases = months.SelectMany(month => PricedLines(month, BillLine.Import));
        var sales = months.SelectMany(month => PricedLines(month, BillLine.Export));
        return [.. purchases.Concat(sales).Concat(TariffLines()).OrderBy(line => line.Month)];
    }

    /// <summary>The lines beyond what the trace already holds as purchases and sales.</summary>
    public IEnumerable<BillLine> TariffLines()
    {
        var reading = ledger.Meter ?? TariffMeter.ReadingAfter(_trace, _tariff, _run);
        return _tariff
            .EnergyCharges.SelectMany(charge => EnergyLines(charge, reading))
            .Concat(_tariff.BansResale ? ResaleLines() : [])
            .Concat(_tariff.DemandCharges.SelectMany(charge => DemandLines(charge, reading)))
            .Concat(FixedLines(_tariff, _run));
    }

    private static string Range(Tier tier, double from, string unit) =>
        (from > 0, double.IsFinite(tier.UpTo)) switch
        {
            (true, true) => $", {Text.Number(from)} to {Text.Number(tier.UpTo)} {unit}",
            (true, false) => $", above {Text.Number(from)} {unit}",
            (false, true) => $", up to {Text.Number(tier.UpTo)} {unit}",
            _ => "",
        };

    /// <summary>A line for each price of a time-of-use tariff, or else one for all the energy.</summary>
    private IEnumerable<BillLine> PricedLines(BillingPeriod month, string ledgerLine)
    {
        var (item, energy, money, price, sign) =
            ledgerLine == BillLine.Import
                ? ("energy", Quantity.ImportKwh, Quantity.Purchases, Quantity.BuyPrice, 1)
                : ("export", Quantity.ExportKwh, Quantity.Sales, Quantity.SellPrice, -1);

        var total = new PricedEnergy();
        var byRate = new Dictionary<double, PricedEnergy>();
        foreach (var step in StepsIn(month))
        {
            // Planned totals can hold money for energy that the trace does not, so a step's energy follows its money.
            var paid = At(money, step);
            var kwh = At(energy, step);
            if (kwh == 0 && paid != 0 && At(price, step) != 0)
                kwh = paid / At(price, step);
            if (kwh == 0)
                continue;

            total.Add(kwh, paid);
            if (byRate.Count > MaxPriceLines)
                continue;

            var rate = Math.Round(paid / kwh, PriceDecimals);
            byRate.TryAdd(rate, new PricedEnergy());
            byRate[rate].Add(kwh, paid);
        }

        BillLine LineOf(PricedEnergy sum, string name) =>
            new(month.First, ledgerLine, name, sum.Kwh, "kWh", sign * sum.Money / sum.Kwh);

        return byRate.Count > MaxPriceLines
            ? [LineOf(total, $"{item}, at the mean price")]
            : byRate.Keys.Order().Select(rate => LineOf(byRate[rate], item));
    }

    private IEnumerable<BillLine> EnergyLines(EnergyCharge charge, MeterReading reading)
    {
        var isSurplus = charge.Basis == EnergyBasis.NetSurplus;
        var ledgerLine = isSurplus ? BillLine.Export : BillLine.Import;
        foreach (var period in BillingPeriod.In(_run, charge.Cycle))
        {
            if (_tariff.RatesOf(charge, period.First, _run) is not { } rates)
                continue;

            var before = rates.Split(_tariff.Opening.Kwh(charge, period.First));
            foreach (var (now, earlier) in rates.Split(reading.Kwh(charge, period.First)).Zip(before))
            {
                var kwh = now.Part - earlier.Part;
                var kind =
                    isSurplus ? "credit taken back"
                    : now.Tier.Rate > 0 ? "surcharge"
                    : "discount";
                var item = $"{charge.Name}{Range(now.Tier, now.From, "kWh")}: {kind}";
                if (kwh != 0 && now.Tier.Rate != 0)
                    yield return new BillLine(period.LastMonthIn(_run), ledgerLine, item, kwh, "kWh", now.Tier.Rate);
            }
        }
    }

    private IEnumerable<BillLine> ResaleLines()
    {
        var resoldKwh = new ResaleAccount(ledger.Site, ledger.Trace, _run.Count).ResoldKwh;
        foreach (var month in BillingPeriod.In(_run, BillingCycle.Month))
        {
            var steps = StepsIn(month).Where(step => resoldKwh[step] > 0).ToList();
            var kwh = steps.Sum(step => resoldKwh[step]);
            var earned = steps.Sum(step =>
                Math.Max(0, At(Quantity.Sales, step)) * Math.Min(1, resoldKwh[step] / At(Quantity.ExportKwh, step))
            );
            if (kwh > 0)
                yield return new BillLine(month.First, BillLine.Export, "resale: not paid", kwh, "kWh", earned / kwh);
        }
    }

    private IEnumerable<BillLine> DemandLines(DemandCharge charge, MeterReading reading)
    {
        foreach (var (period, rates) in charge.BilledIn(_run))
        {
            var share = _tariff.ShareOf(period, _run);
            BillLine Line(string item, double kw, double rate) =>
                new(period.LastMonthIn(_run), BillLine.Demand, item, kw, "kW", rate, share);

            var billedKw = charge.BilledKw(period, reading);
            var peakKw = charge.MonthsOf(period).Max(month => reading.PeakKw(charge, month));
            var cause = billedKw > charge.MinimumKw ? "ratchet" : "minimum";
            var note = billedKw > peakKw + Tolerance.Kw ? $" ({cause}; the peak is {Text.Number(peakKw)} kW)" : "";
            foreach (var (tier, from, kw) in rates.Split(billedKw).Where(each => each.From == 0 || each.Part > 0))
                yield return Line(charge.Name + Range(tier, from, "kW") + note, kw, tier.Rate);

            if (charge.IncurredKw(period, _tariff.Opening) is > 0 and var openingKw)
            {
                yield return Line(
                    $"{charge.Name}: incurred before the run",
                    -openingKw,
                    rates.CostOf(openingKw) / openingKw
                );
            }
        }
    }

    private IEnumerable<int> StepsIn(BillingPeriod period)
    {
        var steps = period.StepsOf(_run);
        return Enumerable.Range(_run.IndexOf(steps.Start), steps.Count);
    }

    private double At(Quantity quantity, int step) => _trace.Find(quantity)?[step] ?? 0;

    private sealed class PricedEnergy
    {
        public double Kwh { get; private set; }

        public double Money { get; private set; }

        public void Add(double kwh, double money)
        {
            Kwh += kwh;
            Money += money;
        }
    }
}
