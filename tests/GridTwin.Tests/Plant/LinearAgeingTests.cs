namespace GridTwin.Tests;

/// <summary>The planner's form of ageing, against the rainflow count and the published law.</summary>
public sealed class LinearAgeingTests
{
    [Fact]
    public void The_movement_beyond_each_depth_is_that_of_the_half_cycles()
    {
        // The half cycles are 0.8, 0.8, 0.2 and 0.2 deep.
        double[] socs = [0.1, 0.6, 0.4, 0.9, 0.1];
        Near([2, 1.6, 1.1, 0.7, 0.2], BeyondEachDepth(socs), tolerance: 1e-9);
    }

    [Fact]
    public void It_equals_the_rainflow_count_on_any_path()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var socs = Enumerable.Range(0, 2 + (seed % 30)).Select(_ => random.NextDouble()).ToArray();
            var rainflow = new Rainflow(socs[0]);
            var cycles = socs.SelectMany(rainflow.Add).ToList();
            cycles.AddRange(rainflow.Residue());

            var counted = CycleMemory.Depths.Select(depth =>
                cycles.Sum(cycle => 2 * cycle.Count * Math.Max(0, cycle.Range - depth))
            );
            Near(counted, BeyondEachDepth(socs), tolerance: 1e-9);
        }
    }

    /// <summary>
    /// The preset has lost 0.022865 by cycling and has 0.934619 left. One cycle of depth d at the rate k makes the
    /// loss √(0.022865² + k² d). At 1C, k is 0.00172702 for a depth of 0.45 and 0.00216122 for a full cycle, whose
    /// cost is up to 5% higher in the linear form because the law is not convex.
    /// </summary>
    [Theory]
    [InlineData(0.45, 0.0031383, 1.0001)]
    [InlineData(1, 0.0109042, 1.05)]
    public void A_cycle_costs_what_the_law_says_or_a_little_more(double depth, double fadeKwh, double maxRatio)
    {
        var ageing = LfpOf100Kwh();
        var upKwh = ageing.FadeKwh(CycleMemory.Fresh, fromSoc: 0, toSoc: depth, hours: 0);
        var downKwh = ageing.FadeKwh(CycleMemory.Fresh.After(depth), fromSoc: depth, toSoc: 0, hours: 0);
        Assert.InRange((upKwh + downKwh) / fadeKwh, 0.9999, maxRatio);
    }

    [Fact]
    public void A_day_at_rest_costs_what_the_law_says()
    {
        // A year has taken 0.0425158. When full the rate is 0.0035452 per √day, so a day adds 0.00014756.
        var fadeKwh = LfpOf100Kwh().FadeKwh(CycleMemory.Fresh, fromSoc: 1, toSoc: 1, hours: 24);
        Assert.Equal(100 * 0.00014756 / 0.934619, fadeKwh, tolerance: 1e-5);
    }

    private static LinearAgeing LfpOf100Kwh()
    {
        const string Battery = "{type: battery, capacity_kwh: 100, charge_kw: 100, soc_initial: 0, ageing: lfp}";
        var site = TwinOf(Yaml($"{BigGrid}\nbattery: {Battery}", hours: 24)).Expected;
        return site.Assets.OfType<Battery>().Single().LinearAgeingOver(site.Time)!;
    }

    private static double[] BeyondEachDepth(double[] socs)
    {
        var totals = new double[CycleMemory.Depths.Count];
        var memory = CycleMemory.Fresh;
        foreach (var (from, to) in socs.Zip(socs.Skip(1)))
        {
            for (var segment = 0; segment < totals.Length; segment++)
                totals[segment] += memory.Beyond(segment, to - from);
            memory = memory.After(to - from);
        }

        return totals;
    }
}
