namespace GridTwin.Tests;

/// <summary>The keys that state a paper's equation as it is printed, on cases worked by hand.</summary>
public sealed class PrintedOptionTests
{
    private const string PaidToDraw = "grid: {type: grid, import_limit_kw: 100, buy_price: [0.2, -0.1]}";

    // At a negative price the battery would fill up. Held to its initial charge, it takes back only the 2 kWh it gave.
    [Theory]
    [InlineData("", 7)]
    [InlineData(", soc_final_max: 0.5", 2)]
    public async Task A_battery_can_be_held_to_end_as_it_began(string key, double chargeKw)
    {
        var twin = TwinOf(
            Yaml(
                $"{PaidToDraw}\nl: {{type: load, power_kw: 2}}\n"
                    + $"b: {{type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0.5{key}}}",
                hours: 2
            )
        );
        foreach (var controller in (string[])["plan", "mpc", "genetic"])
        {
            var run = await Run(twin, controller);
            Near([-2, chargeKw], run.Kw("b"), 1e-3);
            Assert.Empty(run.Violations);
        }
    }

    [Fact]
    public async Task Ending_too_full_is_a_violation()
    {
        var run = await Play(
            Yaml(
                $"{BigGrid}\n"
                    + "b: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0.5, soc_final_max: 0.6}",
                hours: 1
            ),
            (0, "b", 3)
        );

        var violation = Assert.Single(run.Violations);
        Assert.Equal("soc_final", violation.Kind);
        Assert.Equal(0.2, violation.Worst, 1e-9);
        Assert.Contains("above the allowed 0.6", violation.Cause);
    }

    // 10 kWh in and 8 out: 8 × 0.015 − 10 × 0.015.
    [Fact]
    public async Task A_cost_on_signed_power_credits_charging()
    {
        var battery =
            "b: {type: battery, capacity_kwh: 10, charge_kw: 10, discharge_efficiency: 0.8, soc_initial: 0, "
            + "wear_cost_per_kwh: 0.015, wear_cost_per_kwh_charged: -0.015}";
        var run = await Play(Yaml($"{BigGrid}\n{battery}", hours: 2), (0, "b", 10), (1, "b", -8));
        Assert.Equal(-0.03, run.Outcome.Costs["battery_wear"], 1e-9);
    }

    // As an ideal gas at 20 °C, 1 m³ holds 0.082707 kg a bar. 10 bar of it give 0.82707 × 33.33 × 0.5 kWh.
    [Theory]
    [InlineData("", 0)]
    [InlineData(", pressure_final_bar: 40", 13.783)]
    public void A_tank_can_be_allowed_to_end_emptier(string key, double fuelCellKwh)
    {
        var tank =
            "{volume_m3: 1, pressure_min_bar: 10, pressure_max_bar: 100, pressure_initial_bar: 50, "
            + $"planned_as: ideal_gas{key}}}";
        var plan = PlanOf(
            Yaml(
                $"{BigGrid}\nl: {{type: load, power_kw: 50}}\nh: {{type: hydrogen, electrolyser: {{max_kw: 50, "
                    + $"efficiency: 0.7}}, fuel_cell: {{max_kw: 50, efficiency: 0.5}}, tank: {tank}}}"
            )
        );

        Assert.Equal(-fuelCellKwh, plan.Kw("h").Sum(), 1e-3);
        Assert.Empty(plan.Violations);
    }

    // Both need 18 kWh. The long stay pays 0.18 on 20 kWh. The short one gets half, and pays 0.3 on 10 kWh.
    [Fact]
    public void A_long_stay_can_have_a_fee_of_its_own()
    {
        const string Needs = "capacity_kwh: 20, soc_arrival: 0.1, soc_target: 1";
        var lot =
            "lot: {type: car_park, chargers: 2, charge_kw: 10, charge_efficiency: 0.9, class_by_stay: true, "
            + "demand_fee: {min_per_kwh: 0.2, max_per_kwh: 0.4, long_stay_per_kwh: 0.18}, "
            + $"sessions: [{Car("long", 0, 4, Needs)}, {Car("short", 0, 1, Needs)}]}}";
        Assert.Equal(-6.6, PlanOf(Yaml($"{BigGrid}\n{lot}")).Planned.Costs["ev_fees"], 1e-6);
    }

    // It loses 0.5 kW for all four hours, two of them away, and its trip takes 3 kWh.
    [Fact]
    public void A_vehicle_self_discharges_while_it_is_away()
    {
        var van =
            "van: {type: vehicle, capacity_kwh: 20, charge_kw: 10, soc_initial: 0.5, self_discharge_kw: 0.5, "
            + "trips: [{leave: '01:00', back: '03:00', energy_kwh: 3}]}";
        Assert.Equal(5, PlanOf(Yaml($"{BigGrid}\n{van}")).Kw("van").Sum(), 1e-6);
    }

    [Theory]
    [InlineData("soc_final_max: 0.4", "soc_final_max")]
    [InlineData("wear_cost_per_kwh_charged: -0.1", "credits more")]
    public void Keys_that_contradict_each_other_are_refused(string key, string cause)
    {
        var problems = ProblemsOf(
            Yaml($"{BigGrid}\nb: {{type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0.5, {key}}}")
        );
        Assert.Contains(cause, Assert.Single(problems).ToString());
    }
}
