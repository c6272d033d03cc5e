using System.Text.Json;
using GridTwin.Api;

namespace GridTwin.Tests;

public sealed class SavedRunTests : IDisposable
{
    private const string Drivers = """
        drivers:
                late: {share: 0.6, by: {min: 10min, max: 3h}}
                leave_early: {share: 0.6, by: {min: 10min, max: 3h}}
                emptier: {share: 0.5, by_kwh: {min: 1, max: 5}}
                stay_away: {share: 0.2}
        """;

    // Everything that a seed can decide: drawn cars, bookings, trips, errors, published prices and faults.
    private static readonly string Uncertain = Yaml(
        $$$"""
        grid: {type: grid, voltage_v: 400, limit_a: 200, buy_price: 0.2, demand_charge_per_kw: 3}
        load: {type: load, power_kw: 10}
        drawn: {type: car_park, chargers: 4, charge_kw: 7, sessions: {per_day: 9, arrival: {min: "01:00", max: "20:00"},
          stay: {min: 2h, max: 7h}, energy_kwh: {min: 5, max: 20}} }
        booked: {type: car_park, fee_per_kwh: 0.3, stations: [{id: s, count: 3, max_a: 16, min_a: 6}], sessions: [
          {{{Car("a", 1, 9, "energy_kwh: 20")}}}, {{{Car("b", 3, 12, "energy_kwh: 20")}}},
          {{{Car("c", 7, 14, "energy_kwh: 20, station: s1")}}}, {{{Car("d", 13, 30, "energy_kwh: 20, station: s2")}}}]}
        van: {type: vehicle, capacity_kwh: 60, charge_kw: 11, soc_initial: 0.8,
          trips: [{leave: "06:00", back: "10:00", energy_kwh: 15}, {leave: "14:00", back: "18:00", energy_kwh: 15}]}
        """,
        hours: 36,
        more: $$$"""
        reality:
          assets:
            grid: {buy_price: {error: {relative: 0.3}, published_at: "13:00"}}
            load: {power_kw: {error: {relative: 0.3, correlation: 3h} } }
            drawn:
              {{{Drivers}}}
            van:
              {{{Drivers}}}
            booked:
              {{{Drivers}}}
                unannounced: {per_day: 2, arrival: {min: "02:00", max: "20:00"}, stay: 3h, energy_kwh: 8}
          faults:
            - {kind: grid_limit, per_day: 2, for: {min: 1h, max: 6h}, limit_kw: {min: 20, max: 40}}
            - {kind: failure, asset: drawn, chargers: 2, per_day: 1, for: {min: 1h, max: 6h}, notice: 3h}
            - {kind: lost_commands, per_day: 2, for: {min: 1h, max: 6h}, share: 0.5}
            - {kind: noisy_measurements, per_day: 2, for: {min: 1h, max: 6h}, relative: 0.1}
        """
    );

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_saved_run_goes_on_in_two_environments_each_with_its_own_set_points()
    {
        var twin = Load(Yaml($"{PricedGrid}\n{Lot(Car("a", 0, 3, "energy_kwh: 12"))}", hours: 3));
        await using var first = twin.CreateEnvironment();
        await using var second = twin.CreateEnvironment();
        await first.ResetAsync();
        await first.StepAsync(new SetPoints().Set("lot/a", 2));

        var site = await second.RestoreAsync(first.Save());

        // After 2 kWh at 0.4, the other 10 kWh cost 0.1 in the second hour and 0.3 in the third.
        Assert.Equal(10, Assert.Single(site.Cars).NeededKwh);
        await first.StepAsync(new SetPoints().Set("lot/a", 10));
        await second.StepAsync(new SetPoints());
        Assert.Equal(0.8 + 3, (await second.StepAsync(new SetPoints().Set("lot/a", 10))).Result!.Objective, 1e-9);
        Assert.Equal(0.8 + 1, (await first.StepAsync(new SetPoints())).Result!.Objective, 1e-9);
        Assert.Throws<InvalidOperationException>(first.Save);
    }

    [Fact]
    public async Task A_run_of_another_twin_is_refused()
    {
        await using var first = Load(Yaml(BigGrid)).CreateEnvironment();
        await using var second = Load(Yaml(PricedGrid, hours: 3)).CreateEnvironment();
        await first.ResetAsync();

        await Assert.ThrowsAsync<ArgumentException>(() => second.RestoreAsync(first.Save()));
    }

    [Fact]
    public async Task Fees_starts_and_fixed_costs_are_in_the_reward_of_their_own_step()
    {
        var twin = Load(
            Yaml(
                $$"""
                grid: {type: grid, import_limit_kw: 99, export_limit_kw: 99, buy_price: 0.1, demand_charge_per_kw: 2}
                engine: {type: generator, max_kw: 4, start_cost: 7, cost_per_kwh: 0.05, fixed_cost_per_h: 1}
                {{Lot(Car("a", 0, 3, "energy_kwh: 30"), "fee_per_kwh: 0.5, ")}}
                """,
                hours: 3
            )
        );
        await using var environment = twin.CreateEnvironment();
        await environment.ResetAsync();

        List<double> rewards = [];
        for (var hour = 0; hour < 3; hour++)
            rewards.Add((await environment.StepAsync(new SetPoints().Set("lot/a", 10).Set("engine", 4))).Reward);

        // Each hour earns a fee of 5, and costs 0.6 of import, 0.2 of fuel and 1 fixed. The first has the start and
        // peak.
        Near([3.2 - 7 - 12, 3.2, 3.2], rewards);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_restored_run_is_the_same_and_another_future_changes_only_what_is_still_unseen(int seed)
    {
        await using var environment = Load(Uncertain).CreateEnvironment();
        var truth = await PlayOn(environment, await environment.ResetAsync(seed));

        foreach (var step in (int[])[0, 4, 8, 15, 27])
        {
            var saved = truth[step].Saved;
            var again = await PlayOn(environment, await environment.RestoreAsync(saved));
            var other = await PlayOn(environment, await environment.RestoreAsync(saved, futureSeed: seed));
            var otherAgain = await PlayOn(environment, await environment.RestoreAsync(saved, futureSeed: seed));
            var branch = await PlayOn(environment, await environment.RestoreAsync(other[5].Saved, futureSeed: 99));

            Assert.Equal(Seen(truth[step..]), Seen(again));
            Assert.Equal(truth[step].Site, other[0].Site);
            Assert.NotEqual(truth[step + 1].Site, other[1].Site);
            Assert.Equal(Seen(other), Seen(otherAgain));
            Assert.Equal(other[5].Site, branch[0].Site);
        }
    }

    [Fact]
    public void Another_future_draws_a_parked_cars_departure_given_that_it_has_not_left()
    {
        var twin = TwinOf(
            Yaml(
                $"{BigGrid}\n{Lot(Car("a", 0, 8, "energy_kwh: 9"))}",
                hours: 8,
                more: "reality: {assets: {lot: {drivers: {leave_early: {share: 0.5, by: {min: 0s, max: 8h}}}}}}"
            )
        );
        var seed = Enumerable.Range(1, 50).First(seed => DepartureOf(Seeds.Of(seed)) > At(4));

        var departures = Enumerable
            .Range(0, 600)
            .Select(future => DepartureOf(Seeds.Of(seed).WithFuture(At(4), future)));

        // Half of all drivers stay to the end and a quarter leave in the last four hours, so two in three of the rest.
        Assert.All(departures, departure => Assert.True(departure > At(4)));
        Assert.Equal(2.0 / 3, departures.Average(departure => departure == At(8) ? 1 : 0), 0.06);

        Instant DepartureOf(Seeds seeds) =>
            FutureDraw.Of(twin, seeds, ideal: false).Actual.Assets.OfType<CarPark>().Single().Sessions[0].Departure;
    }

    [Fact]
    public void Another_future_keeps_published_prices_and_draws_the_end_of_a_fault_again()
    {
        var twin = TwinOf(
            Yaml(
                BigGrid,
                hours: 72,
                more: """
                reality:
                  assets: {grid: {buy_price: {error: {relative: 0.3}, published_at: "13:00"}}}
                  faults: [{kind: outage, at: 2026-01-05T10:00, for: {min: 6h, max: 20h}}]
                """
            )
        );
        var truth = World.Draw(twin, seed: 1);

        var other = FutureDraw.Of(twin, Seeds.Of(1).WithFuture(At(14), seed: 1), ideal: false);

        var truePrices = truth.Actual.Grid!.BuyPrice.Means(truth.Actual.Time);
        var otherPrices = other.Actual.Grid!.BuyPrice.Means(other.Actual.Time);
        Assert.Equal(truePrices[..48], otherPrices[..48]);
        Assert.All(truePrices[48..].Zip(otherPrices[48..]), pair => Assert.NotEqual(pair.First, pair.Second));
        Assert.Equal(At(10), Assert.Single(other.Faults).Start);
        Assert.NotEqual(truth.Faults[0].End, other.Faults[0].End);
    }

    private static string PricedGrid => "grid: {type: grid, import_limit_kw: 99, buy_price: [0.4, 0.1, 0.3]}";

    private static string Lot(string car, string keys = "") =>
        $"lot: {{type: car_park, chargers: 1, charge_kw: 10, {keys}sessions: [{car}]}}";

    private static List<(string, double)> Seen(List<Step> steps) => steps.ConvertAll(step => (step.Site, step.Reward));

    /// <summary>
    /// Charges everything at a power that changes each hour, so that commands are always on their way.
    /// </summary>
    private static async Task<List<Step>> PlayOn(SiteEnvironment environment, SiteView start)
    {
        var steps = new List<Step>();
        for (var site = start; site is not null; )
        {
            var powerKw = 4.5 + (site.Time.Hour % 3);
            var setPoints = new SetPoints().Set("van", powerKw);
            foreach (var car in site.Cars)
                setPoints.Set(car.Id, powerKw);

            var saved = environment.Save();
            var result = await environment.StepAsync(setPoints);
            steps.Add(new Step(JsonSerializer.Serialize(site), saved, result.Reward));
            site = result.Site;
        }

        return steps;
    }

    private SiteTwin Load(string yaml) => SiteTwin.Load(_folder.Write("t.yaml", yaml));

    private sealed record Step(string Site, SavedRun Saved, double Reward);
}
