using GridTwin.Api;

namespace GridTwin.Tests;

public sealed class ApiTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly SiteTwin _twin;

    public ApiTests() =>
        _twin = SiteTwin.Load(
            _folder.Write(
                "t.yaml",
                Yaml(
                    "grid: {type: grid, import_limit_kw: 99, buy_price: [0.4, 0.1, 0.3]}\n"
                        + "load: {type: load, power_kw: 2}\nlot: {type: car_park, chargers: 1, charge_kw: 10, "
                        + $"shortfall_penalty_per_kwh: 5, sessions: [{Car("a", 0, 3, "energy_kwh: 12")}]}}",
                    3
                )
            )
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_controller_of_ones_own_sees_the_forecast_and_is_priced_like_any_other()
    {
        var result = await _twin.RunAsync(new ChargeWhenCheapest());

        // 10 kWh at 0.1, then the rest at 0.3, beside the load's 1.6.
        Assert.Equal(1 + 0.6 + 1.6, result.TotalCost, 1e-6);
        Assert.Empty(result.Violations);
        Assert.Equal(result.TotalCost, (await _twin.RunAsync("oracle")).TotalCost, 1e-6);
    }

    [Fact]
    public async Task An_environment_gives_each_steps_cost_as_its_reward_and_can_be_reset_midway()
    {
        await using var environment = _twin.CreateEnvironment();
        await environment.ResetAsync();
        await environment.StepAsync(new SetPoints().Set("lot/a", 9));

        Assert.Equal(12, Assert.Single((await environment.ResetAsync()).Cars).NeededKwh);
        await Assert.ThrowsAsync<ArgumentException>(() => environment.StepAsync(new SetPoints().Set("lot/z", 1)));
        List<StepResult> steps = [];
        foreach (var kw in (double[])[1, 10, 0])
            steps.Add(await environment.StepAsync(new SetPoints().Set("lot/a", kw)));

        Near([-1.2, -1.2, -0.6 - 5], steps.Select(step => step.Reward));
        Assert.Equal([false, false, true], steps.Select(step => step.IsDone));
        Assert.Equal("ev_shortfall", Assert.Single(steps[2].Result!.Violations).Kind);
    }

    [Fact]
    public async Task Failures_come_as_one_exception_type()
    {
        Assert.Contains(
            "Did you mean 'power_kw'?",
            Assert.Throws<GridTwinException>(() => SiteTwin.Load(_folder["t.yaml"], ["assets.load.powr_kw=1"])).Message
        );
        Assert.IsType<NotSupportedException>(
            (await Assert.ThrowsAsync<GridTwinException>(() => _twin.RunAsync(new Throws()))).InnerException
        );
    }

    private sealed class ChargeWhenCheapest : ISiteController
    {
        public SetPoints Decide(SiteView site)
        {
            var setPoints = new SetPoints();
            if (site.Forecast.BuyPrice[0] > site.Forecast.BuyPrice.Min())
                return setPoints;
            foreach (var car in site.Cars)
                setPoints.Set(car.Id, car.MaxKw, untilTarget: true);
            return setPoints;
        }
    }

    private sealed class Throws : ISiteController
    {
        public SetPoints Decide(SiteView site) => throw new NotSupportedException();
    }
}
