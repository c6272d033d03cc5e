namespace GridTwin.Tests;

/// <summary>The planner's own simplex method, by hand and against GLOP.</summary>
public sealed class SimplexTests
{
    private static readonly TimeSpan Ample = TimeSpan.FromMinutes(1);

    // The vertices of x + y ≤ 4, x + 3y ≤ 6 and x ≤ 3 earn 0, 9, 11 and 4. With y held at 0.5, x = 3 earns 10.
    [Fact]
    public void It_finds_the_best_vertex_and_goes_on_from_it_when_a_variable_is_fixed()
    {
        var model = new LinearModel { ConstantCost = 100 };
        var x = model.AddVariable(Named("x"), upper: 3, cost: -3);
        var y = model.AddVariable(Named("y"), cost: -2);
        model.AtMost(Named("first"), 4).Plus(x).Plus(y);
        model.AtMost(Named("second"), 6).Plus(x).Plus(y, 3);
        var simplex = new DualSimplex(model, start: []);

        var free = simplex.Solve(Ample)!;
        simplex.Fix(new FixedValue(y, 0.5));
        var held = simplex.Solve(Ample)!;

        Assert.Equal([3, 1, 89], [free.Values[x], free.Values[y], free.Objective], IsClose);
        Assert.Equal([3, 0.5, 90], [held.Values[x], held.Values[y], held.Objective], IsClose);
    }

    [Fact]
    public void From_any_start_it_finds_the_optimum_that_GLOP_finds()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var model = RandomModel(random);
            var variables = Enumerable.Range(0, model.Columns.Count + model.Constraints.Count);
            var share = trial % 3 / 3.0;
            using var glop = OrToolsModel.Relaxed(model);

            var optimum = new DualSimplex(model, variables.Where(_ => random.NextDouble() < share)).Solve(Ample);

            Assert.NotNull(optimum);
            Assert.Equal(glop.SolveRelaxed(Ample)!.Objective, optimum.Objective, 1e-6);
        }
    }

    [Theory]
    [InlineData(5, 4, 1)]
    [InlineData(0, double.PositiveInfinity, -1)]
    public void A_model_that_is_infeasible_or_unbounded_has_no_optimum(double atLeast, double upper, double cost)
    {
        var model = new LinearModel();
        model.AtLeast(Named("row"), atLeast).Plus(model.AddVariable(Named("x"), upper: upper, cost: cost));
        using var relaxation = new Relaxation(model, Exact);

        Assert.Null(relaxation.Solve(Ample));
    }

    // The optimum lies beyond the point at which the simplex method rests a variable that has no upper bound.
    [Fact]
    public void GLOP_takes_over_a_model_on_which_it_gives_up()
    {
        var model = new LinearModel();
        var x = model.AddVariable(Named("x"), cost: -1);
        var y = model.AddVariable(Named("y"), upper: 10, cost: -1);
        model.AtMost(Named("row"), 1e8).Plus(x);
        using var relaxation = new Relaxation(model, Exact);
        relaxation.Fix([new FixedValue(y, 2)]);

        Assert.Null(new DualSimplex(model, start: []).Solve(Ample));
        Assert.Equal(-1e8 - 2, relaxation.Solve(Ample)!.Objective, 1e-6);
    }

    [Fact]
    public void A_plan_that_starts_from_the_one_before_needs_a_fraction_of_the_pivots()
    {
        const string assets = """
            grid:
              type: grid
              import_limit_kw: 100
              demand_charge_per_kw: 1
              buy_price: {every: 6h, values: [0.1, 0.3, 0.2, 0.4]}
            house: {type: load, power_kw: {every: 4h, values: [10, 10, 40, 60, 50, 20]}}
            store: {type: battery, capacity_kwh: 100, charge_kw: 30, discharge_kw: 30, soc_initial: 0.5}
            """;
        var site = TwinOf(Yaml(assets, hours: 24, step: "15min")).Expected;
        var before = Planner.Solve(new(site, site.Time, Exact));
        var request = new PlanRequest(site, site.Time.Slice(1, 95), Exact);
        var model = new PlanProblem(request).Model;
        var cold = new DualSimplex(model, start: []);
        var warm = new DualSimplex(model, before.WarmStart!.In(model, request.Periods));

        Assert.Equal(cold.Solve(Ample)!.Objective, warm.Solve(Ample)!.Objective, 1e-9);
        Assert.InRange(warm.Pivots, 0, cold.Pivots / 10);
    }

    // The weights 1, 1 and 6 put three quarters of the samples at 3. Without it, half are at 1 and half at 2.
    [Fact]
    public void Weighted_quantiles_follow_the_samples_as_they_come_and_go()
    {
        var samples = new WeightedSamples();
        samples.Add(3, weight: 6);
        samples.Add(1, weight: 1);
        samples.Add(2, weight: 1);
        Assert.Equal([1, 2, 3, 3, 3, 3, 3, 3], samples.Quantiles(8));

        samples.Remove(3, weight: 6);
        Assert.Equal([1, 1, 2, 2], samples.Quantiles(4));
    }

    private static Label Named(string name) => new(name, "test");

    private static bool IsClose(double expected, double actual) => Math.Abs(expected - actual) < 1e-9;

    /// <summary>Its rows hold at a known point. Whole numbers make for ties and for dependent columns.</summary>
    private static LinearModel RandomModel(Random random)
    {
        var model = new LinearModel();
        var point = new double[random.Next(1, 60)];
        for (var index = 0; index < point.Length; index++)
        {
            point[index] = random.Next(-5, 6);
            var cost = random.Next(-3, 4);
            var upper = cost > 0 && index % 2 == 0 ? double.PositiveInfinity : point[index] + random.Next(4);
            model.AddVariable(Named("x"), point[index] - random.Next(4), upper, cost);
        }

        for (var rows = random.Next(40); rows > 0; rows--)
        {
            var terms = model
                .Variables()
                .Where(_ => random.Next(point.Length) < 4)
                .Select(variable => new LinearTerm(variable, random.Next(-2, 3)))
                .ToList();
            var sum = terms.Sum(term => term.Factor * point[term.Variable.Index]);
            var upper = rows % 3 == 0 ? double.PositiveInfinity : sum + random.Next(2);
            model.Between(Named("row"), sum - random.Next(2), upper).PlusTerms(terms);
        }

        return model;
    }
}
