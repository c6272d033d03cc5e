namespace GridTwin.Tests;

/// <summary>Small sites with a tariff, and the check that every way of pricing them agrees.</summary>
internal static class TariffSites
{
    public static string GridWith(string keys) =>
        $"grid: {{type: grid, import_limit_kw: 1000, export_limit_kw: 1000, {keys}}}\n";

    public static string LoadOf(string powerKw) => $"site: {{type: load, power_kw: {powerKw}}}\n";

    public static string CarNeeding(double kwh, string from, string to, double chargeKw = 50) =>
        $"lot: {{type: car_park, chargers: 1, charge_kw: {chargeKw}, "
        + $"sessions: [{{id: a, arrival: {from}, departure: {to}, energy_kwh: {kwh}}}]}}\n";

    public static string EmptyBattery(double kwh, double kw, double efficiency = 1) =>
        $"battery: {{type: battery, capacity_kwh: {kwh}, charge_kw: {kw}, soc_initial: 0, "
        + $"charge_efficiency: {efficiency}, discharge_efficiency: {efficiency}}}\n";

    public static List<BillLine> BillOf(RunRecord record) => new Bill(record.Site.Grid!, record.Outcome).Lines();

    /// <summary>
    /// The solver, the plan's ledger, the oracle and mpc all come to this cost, and so do their bills.
    /// </summary>
    public static async Task<RunRecord> AssertCosts(double expected, string yaml, params (string, string)[] files)
    {
        var twin = TwinOf(yaml, files);
        var plan = PlanOf(World.Draw(twin, seed: 1).Expected);
        Assert.Equal(expected, plan.Solves[0].Objective, 0.01);
        foreach (var record in new[] { plan, await Run(twin, "oracle"), await Run(twin, "mpc") })
        {
            Assert.Equal(expected, record.Outcome.TotalCost, 1e-3);
            Assert.Equal(expected, record.Planned.TotalCost, 1e-3);
            Assert.Empty(record.Violations);
            AssertBillSums(record);
        }

        return plan;
    }

    public static void AssertBillSums(RunRecord record)
    {
        var lines = BillOf(record).ToLookup(line => line.LedgerLine, line => line.Amount);
        foreach (var name in new[] { BillLine.Import, BillLine.Export, BillLine.Demand, BillLine.Fixed })
            Assert.Equal(record.Outcome.Costs.GetValueOrDefault(name), lines[name].Sum(), 1e-6);
    }
}
