using MathNet.Numerics.Statistics;

namespace GridTwin.Tests;

public sealed class RealityTests
{
    private const string Lot = "lot: {type: car_park, chargers: 9999, charge_kw: 11, sessions: ";
    private const string ManyCars =
        Lot
        + "{per_day: 2000, arrival: {mean: '08:00', sd: 1h}, stay: 8h, capacity_kwh: {values: [40, 80], weights: [3, "
        + "1]}, soc_arrival: 0.5, soc_target: 0.8, v2g_share: 0.3}}";

    [Fact]
    public void Forecast_error_has_the_stated_size_bias_and_memory()
    {
        var world = World.Draw(
            TwinOf(
                Yaml(
                    "load: {type: load, power_kw: 100}",
                    40_000,
                    more: "reality: {assets: {load: {power_kw: {error: {relative: 0.1, bias: 0.05, correlation: 2h}}}}}"
                )
            ),
            3
        );
        var kw = world.Actual.Assets.OfType<Load>().Single().PowerKw.Means(world.Actual.Time);

        Assert.Equal(105, kw.Mean(), 0.4);
        Assert.Equal(10, kw.StandardDeviation(), 0.3);
        Assert.Equal(Math.Exp(-1), Correlation.Pearson(kw[2..], kw[..^2]), 0.03);
        Assert.Equal(100, world.Expected.Assets.OfType<Load>().Single().PowerKw.At(At(9)));
    }

    [Fact]
    public void Drawn_sessions_follow_their_description()
    {
        var sessions = SessionsOf(World.Draw(TwinOf(Yaml(ManyCars, 24)), 1).Expected);
        var hours = sessions.ConvertAll(session => At(0).HoursUntil(session.Arrival));

        Assert.Equal(2000, sessions.Count);
        Near([8, 1], [hours.Mean(), hours.StandardDeviation()], 0.08);
        Near(
            [0.25, 0.3],
            [Share(sessions, session => session.CapacityKwh == 80), Share(sessions, session => session.V2g)],
            0.04
        );
    }

    [Fact]
    public void Drivers_depart_from_what_was_expected_in_the_stated_shares()
    {
        const string Drivers = """
            reality: {assets: {lot: {drivers: {late: {share: 0.2, by: 1h}, leave_early: {share: 0.4, by: 2h},
              emptier: {share: 0.6, by_kwh: 5}, stay_away: {share: 0.1},
              unannounced: {per_day: 7, arrival: "12:00", stay: 1h, energy_kwh: 3}}}}}
            """;
        var world = World.Draw(TwinOf(Yaml(ManyCars, 24, more: Drivers)), 1);
        var booked = SessionsOf(world.Expected).ToDictionary(session => session.Id);
        var came = SessionsOf(world.Actual).FindAll(session => booked.ContainsKey(session.Id));

        Assert.Equal(7, SessionsOf(world.Actual).Count - came.Count);
        Assert.All(came, session => Assert.Equal(booked[session.Id].Departure, session.AsStated().Departure));
        Near(
            [0.9, 0.2, 0.4, 0.6],
            [
                came.Count / 2000.0,
                Share(came, session => session.Arrival == booked[session.Id].Arrival + Duration.FromHours(1)),
                Share(came, session => session.Departure == booked[session.Id].Departure - Duration.FromHours(2)),
                Share(came, session => session.ArrivalKwh == booked[session.Id].ArrivalKwh - 5),
            ],
            0.04
        );
    }

    [Fact]
    public void Adding_an_asset_leaves_the_rest_of_reality_as_it_was()
    {
        const string Noisy = "{power_kw: {error: {relative: 0.2}}}";
        double[] LoadKw(string asset, string reality)
        {
            var truth = World
                .Draw(
                    TwinOf(
                        Yaml(
                            $"{asset}\nload: {{type: load, power_kw: 50}}",
                            more: $"reality: {{assets: {{{reality}load: {Noisy}}}}}"
                        )
                    ),
                    5
                )
                .Actual;
            return truth.Profiles()[new("load", "power_kw")].Means(truth.Time);
        }

        Assert.Equal(LoadKw("", ""), LoadKw("other: {type: load, power_kw: 50}", $"other: {Noisy}, "));
        Assert.DoesNotContain(50, LoadKw("", ""));
    }

    [Fact]
    public async Task The_plant_has_the_true_parameters_unless_it_is_ideal()
    {
        var twin = TwinOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 99, buy_price: [0.1, 0.5]}\nload: {type: load, power_kw: 10}\n"
                    + "b: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0}",
                2,
                more: "reality: {assets: {b: {capacity_kwh: 8}, load: {power_kw: {actual: [11, 12]}}}}"
            )
        );

        var run = await Run(twin, "day-ahead");
        Near([10, -10], run.Planned.Trace.PowerKw("b"));
        Near([8, -8], run.Kw("b"));
        Near([19, 4], run.Kw("grid"));
        Near([20, 0], (await Run(twin, "day-ahead", ideal: true)).Kw("grid"));
    }

    private static List<Session> SessionsOf(Site site) =>
        [.. site.Assets.OfType<CarPark>().Single().ArrivingIn(site.Time)];

    private static double Share(List<Session> sessions, Func<Session, bool> test) =>
        (double)sessions.Count(test) / sessions.Count;
}
