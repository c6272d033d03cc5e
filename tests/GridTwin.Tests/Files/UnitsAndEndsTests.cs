using static GridTwin.Tests.Inspected;

namespace GridTwin.Tests;

/// <summary>Units and ends of intervals that a file gives somewhere other than in the first place one looks.</summary>
public sealed class UnitsAndEndsTests
{
    private const string GridInAmps = "grid: {type: grid, voltage_v: 400, limit_a: 100, buy_price: 1";
    private const string Lot = "lot: {type: car_park, stations: {file: t}, sessions: []}";
    private const string Cables = "from,to,length_m,mm2\n";

    [Fact]
    public void Every_column_of_a_sum_is_checked_for_mixed_units()
    {
        const string Csv = "time,a,unit,b,unit\n2026-01-05 00:00,1,kW,1,kW\n2026-01-05 01:00,1,kW,900,W";

        Assert.Contains("Some values are in 'kW' and some in 'W'", Refusal(Csv, "column: [a, b]").Cause);
    }

    [Fact]
    public void Prices_are_not_added_to_power()
    {
        var twin = Yaml($"{BigGrid}\nl: {{type: load, power_kw: {{file: p, column: [kw, eur_per_mwh]}}}}", 1);

        var problem = Assert.Single(ProblemsOf(twin, ("p", "time,kw,eur_per_mwh\n2026-01-05 00:00,3,80")));

        Assert.Matches("holds prices|different units", problem.Cause);
        Of("time,kw,price\n2026-01-05 00:00Z,3,80", "column: [kw, price]").Warning("'price' seems to hold prices");
    }

    [Fact]
    public void A_unit_that_only_a_later_column_gives_holds_for_the_sum() =>
        Assert.Equal(3, Of("time,a,b (W)\n2026-01-05 00:00Z,1000,2000", "column: [a, b]").EnergyKwh, 1e-12);

    // The rows stand for the hours that end from 01:00 to 24:00 in Paris, each with 1 kW.
    [Theory]
    [InlineData(0, "{0};{1}")]
    [InlineData(-5, "{0};{1}")]
    [InlineData(1, "{0};{1};;checked")]
    [InlineData(1, ";;{1};{0}")]
    public void A_publisher_s_day_is_found_in_any_offset_and_below_a_table_of_titles(int offsetHours, string layout)
    {
        string Row(string time, string value) => layout.Replace("{0}", time).Replace("{1}", value);
        const string Titles = "Unite;Identifiant PRM;Date de debut;Type\nW;10000000000001;05/01/2026;Courbe\n";
        var rows = Lines(0, 24, hour => Row(Written(hour, offsetHours), "1000"));

        var read = Of($"{Titles}{Row("Horodate", "Valeur")}\n{rows}");

        Assert.Equal((24, "2026-01-04T23:00:00Z"), (read.EnergyKwh, read.Start));
        read.Warning("are read as the ends");
    }

    [Theory]
    [InlineData(-5, 1)]
    [InlineData(0, 0)] // A whole day in UTC.
    public void Ends_that_show_only_on_the_site_s_clock_are_pointed_out(int offsetHours, int warnings)
    {
        var read = Of("time,kw\n" + Lines(0, 24, hour => $"{Written(hour, offsetHours)},1"), "zone: Europe/Paris");

        Assert.Equal("2026-01-05T00:00:00Z", read.Start);
        Assert.Equal(warnings, read.Warnings.Count(warning => warning.Cause.Contains("could be the ends")));
    }

    [Theory]
    [InlineData(",,[A]")]
    [InlineData("name,-,amps")]
    [InlineData(",,-")]
    public void Stations_may_have_a_row_of_units(string units)
    {
        var site = TwinOf(Yaml($"{GridInAmps}}}\n{Lot}"), ("t", $"id,phases,max_a\n{units}\nA,L1,16")).Expected;

        var station = Assert.Single(site.Assets.OfType<CarPark>().Single().Hardware.Stations!.All);
        Assert.Equal(("A", 16), (station.Id, station.Levels.MaxA));
    }

    [Fact]
    public void Cables_may_have_a_row_of_units_but_only_of_their_keys()
    {
        var twin = Yaml($"{GridInAmps}, bus: a, cables: {{file: t}}}}\nl: {{type: load, bus: b, power_kw: 1}}");

        var grid = TwinOf(twin, ("t", Cables + ",,m,mm²\na,b,100,25")).Expected.Grid!;
        var problems = ProblemsOf(twin, ("t", Cables + ",,km,mm²\na,b,0.1,25"));

        Assert.Equal("b", Assert.Single(grid.Cables).To);
        Assert.Contains(problems, problem => problem.Fix == "Convert its values to m.");
    }

    [Fact]
    public void A_timetable_may_have_rows_of_units_and_totals()
    {
        var table = TimetableTests.Sample.Replace("Days\n", "Days\n,hh:mm,hh:mm,km,\n") + "Total,,,170.5,";

        var loaded = LoadWith(TimetableTests.Depot(), ("trips.csv", table));

        Assert.Equal([3, 1], loaded.Twin.Expected.Assets.OfType<Vehicle>().Select(vehicle => vehicle.Trips.Count));
        Assert.Contains("1 row of totals", Assert.Single(loaded.Warnings).Cause);
    }

    [Fact]
    public void A_bad_day_is_one_error_and_no_overlap()
    {
        const string Table = "bus,leave,back,km,days\nA,06:00,09:00,5,mon-fri\nA,07:00,10:00,5,sa";

        Assert.Contains(
            "cannot be 'sa'",
            Assert.Single(ProblemsOf(TimetableTests.Depot(), ("trips.csv", Table))).Cause
        );
    }

    private static string Written(int hour, int offsetHours) =>
        $"{At(hour).WithOffset(Offset.FromHours(offsetHours)).ToDateTimeOffset():yyyy-MM-ddTHH:mm:sszzz}";
}
