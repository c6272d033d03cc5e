namespace GridTwin.Planning;

/// <summary>
/// Tiers of energy and net metering. A billing period's count is what the meter shows, plus the plan's flows, plus
/// what the rest of the month is expected to add after the plan's end.
/// </summary>
internal static class EnergyChargeFormulation
{
    public static void Add(EnergyCharge charge, Grid grid, PlanContext context, GridExchange[] exchanges)
    {
        var periods = context.Periods;
        var byBillingPeriod = Enumerable
            .Range(0, periods.Count)
            .GroupBy(period => BillingPeriod.Of(periods.MonthOf(period), charge.Cycle).First);
        var laterFlows = context.Request.MonthPlan is { } monthPlan
            ? Counted(MeterReading.Empty, charge, monthPlan.Periods, monthPlan.PowerKw[grid.Id], periods.End)
            : MeterReading.Empty;
        foreach (var group in byBillingPeriod)
        {
            if (grid.Tariff.RatesOf(charge, group.Key, context.Site.Time) is not { } rates)
                continue;

            var knownKwh = context.Meter.Kwh(charge, group.Key) + laterFlows.Kwh(charge, group.Key);
            var label = new Label("billed_energy", $"{grid.Id}/{charge.Name}", group.First());
            var row = context.Model.Equal(label with { Name = "energy_count" }, -knownKwh);
            var minKwh = knownKwh;
            var maxKwh = knownKwh;
            void Count(IEnumerable<LinearTerm> terms, double factor, (double MinKw, double MaxKw) range)
            {
                row.PlusTerms(terms);
                minKwh += Math.Min(factor * range.MinKw, factor * range.MaxKw);
                maxKwh += Math.Max(factor * range.MinKw, factor * range.MaxKw);
            }

            foreach (var period in group)
            {
                var hours = periods.Hours(period) * charge.ShareOf(periods.At(period), periods.At(period + 1));
                var importFactor = charge.ImportWeight * hours;
                var exportFactor = charge.ExportWeight * hours;
                var exchange = exchanges[period];
                Count(exchange.ImportTerms(importFactor), importFactor, exchange.ImportRange);
                Count(exchange.ExportTerms(exportFactor), exportFactor, exchange.ExportRange);
            }

            // The margin keeps rounding from making a count that nothing can change infeasible.
            var column = new Column(label, minKwh - Tolerance.Kwh, maxKwh + Tolerance.Kwh) { SpansPeriods = true };
            var count = context.Model.AddColumn(column);
            row.Minus(count);
            TieredCost.Add(context.Model, count, rates, share: 1);
        }
    }

    /// <summary>Adds a plan's flows from an instant on to a reading. Export is a negative import.</summary>
    public static MeterReading Counted(
        MeterReading reading,
        EnergyCharge charge,
        PlanPeriods periods,
        double[] importKw,
        Instant since
    )
    {
        for (var period = periods.IndexOf(since); period < periods.Count; period++)
        {
            var from = Instant.Max(since, periods.At(period));
            var to = periods.At(period + 1);
            var netKwh = importKw[period] * from.HoursUntil(to);
            var countedKwh = charge.CountedKwh(from, to, Math.Max(0, netKwh), Math.Max(0, -netKwh));
            reading = reading.Plus(charge, periods.MonthOf(period), countedKwh);
        }

        return reading;
    }
}
