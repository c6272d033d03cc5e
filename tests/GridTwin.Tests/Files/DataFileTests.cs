using System.Text;

namespace GridTwin.Tests;

public sealed class DataFileTests
{
    private const string Clean = "time,kw\n2026-01-15 00:00,1.5\n2026-01-15 01:00,1200\n";

    [Theory]
    [InlineData(Clean, "")]
    [InlineData("\uFEFFTime;KW\r\n15.01.2026 00:00;1,5\r\n\r\n15.01.2026 01:00;1.200,0\r\n;\r\n", "column: kw")]
    [InlineData("Meter 7, export\n\ntime\tkw\n1/15/2026 1:00 AM\t1200\n1/15/2026 12:00 AM\t1.5\n", "")]
    [InlineData("sep=|\n\"time\"|\"kw\"\n\"15 Jan 2026 00:00\"|\"1.5\"\n\"15 Jan 2026 01:00\"|\"1,200\"", "")]
    [InlineData("date,clock,Power [MW]\n2026-01-15,00:00,0.0015\n2026-01-15,01:00,1.2", "")]
    [InlineData(
        "from,to,energy_wh\n2026-01-15T01:00+01:00,2026-01-15T02:00+01:00,1500\n"
            + "2026-01-15T02:00+01:00,2026-01-15T03:00+01:00,1200000",
        ""
    )]
    [InlineData(
        "time,e\n2026-01-15 00:30,0.5\n2026-01-15 01:00,1\n2026-01-15 01:30,600\n2026-01-15 02:00,600",
        "unit: kWh, stamps: end"
    )]
    [InlineData("time,kw\n2026-01-14 16:00,1.5\n2026-01-14 17:00,1200", "zone: America/Los_Angeles")]
    [InlineData("time,kw\n2026-01-14 17:00Z,1.5\n2026-01-14 18:00Z,1200", "shift: 7h")]
    [InlineData(
        "time,meter,kw\n2026-01-15 00:00,a,9\n2026-01-15 00:00,b,1.5\n2026-01-15 01:00,a,9\n2026-01-15 01:00,b,1200",
        "where: {meter: b}"
    )]
    [InlineData("1.5\n1200\n", "")]
    [InlineData("time,K W\n2026-01-15 00:00,1.5\n2026-01-15 01:00,1200", "")]
    public void A_series_reads_the_same_however_it_was_saved(string csv, string keys) =>
        Near([1.5, 1200], Read(csv, keys));

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void Other_encodings_read_the_same(string encoding)
    {
        using var folder = new Scratch();
        File.WriteAllText(
            folder["s.csv"],
            Clean.Replace("kw", "Zähler", StringComparison.Ordinal),
            Encoding.GetEncoding(encoding)
        );
        var site = TwinFile.Load(folder.Write("t.yaml", Twin("column: Zähler")), []).Twin.Expected;
        Near([1.5, 1200], site.Profiles().Single().Value.Means(site.Time));
    }

    [Theory]
    [InlineData("time,kw\n01/02/2026 00:00,1\n01/02/2026 01:00,2", "s.csv:2", "date_order")]
    [InlineData("time;kw\n2026-01-15 00:00;1.500\n2026-01-15 01:00;2.250", "s.csv:2", "decimal: point")]
    [InlineData("time,kw\n2026-01-15 00:00,1,5\n2026-01-15 01:00,2,5", "s.csv:2", "decimal point")]
    [InlineData(
        "time,a,b\n2026-01-15 00:00,1,2\n2026-01-15 01:00,1,2",
        "twin.yaml:4",
        "'column: NAME' beside 'file', with one of: 'a', 'b'"
    )]
    [InlineData(Clean + "2026-01-15 01:00,7", "s.csv:4", "where")]
    [InlineData(Clean + "2026-01-15 02:00,lots", "s.csv:4", "plain number")]
    [InlineData("", "s.csv:1", "right file")]
    [InlineData(Clean + ",7", "s.csv:4", "remove the row")]
    [InlineData("time,kw\n2026-01-15 00:00,\n2026-01-15 01:00,2", "s.csv:2", "Fill in")]
    [InlineData("time,kw\n2026-01-15 00:30,1\n2026-01-15 01:30,2", "twin.yaml:4", "time.start")]
    public void A_doubtful_series_gets_a_message_and_no_guess(string csv, string place, string mend)
    {
        var problem = Assert.Single(ProblemsOf(Twin(""), ("s.csv", csv)));
        Assert.EndsWith(place, problem.Location.ToString());
        Assert.Contains(mend, problem.Fix);
    }

    [Fact]
    public void A_gap_is_an_error_unless_a_rule_fills_it_but_uneven_rows_just_hold()
    {
        var csv =
            "time,kw\n"
            + string.Concat(
                Enumerable.Range(0, 12).Where(hour => hour != 6).Select(hour => $"2026-01-15 {hour}:00,{hour}\n")
            );

        Assert.Contains("fill_gaps: 1h", Assert.Single(ProblemsOf(Twin("", 12), ("s.csv", csv))).Fix);
        Near([4, 5, 5, 7], Read(csv, "fill_gaps: 1h", 12)[4..8]);
        Near([1, 2, 2, 2, 3], Read("time,kw\n2026-01-15 00:00,1\n2026-01-15 01:00,2\n2026-01-15 04:00,3", "", 5));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_repeated_hour_is_read_in_order_either_way_round(bool newestFirst)
    {
        string[] rows = ["01:00,1", "02:00,2", "02:00,3", "03:00,4"];
        var csv =
            "time,kw\n" + string.Concat((newestFirst ? rows.Reverse() : rows).Select(row => $"2026-10-25 {row}\n"));
        var site = TwinOf(
            Yaml("l: {type: load, power_kw: {file: s.csv}}", start: "2026-10-25T01:00", zone: "Europe/Berlin"),
            ("s.csv", csv)
        ).Expected;
        Near([1, 2, 3, 4], site.Profiles().Single().Value.Means(site.Time));
    }

    [Theory]
    [InlineData("Price [EUR/MWh]", 0.08)]
    [InlineData("$_MWH", 0.08)]
    [InlineData("price_eur_per_mwh", 0.08)]
    [InlineData("Preis (ct/kWh)", 0.8)]
    [InlineData("price", 80)]
    public void A_price_takes_its_unit_from_the_header(string header, double expected)
    {
        var site = TwinOf(
            Yaml("g: {type: grid, import_limit_kw: 1, buy_price: {file: s.csv}}", 1),
            ("s.csv", $"time,{header}\n2026-01-05 00:00,80")
        ).Expected;
        Assert.Equal(expected, site.Grid!.BuyPrice.At(At(0)), 1e-12);
    }

    [Fact]
    public void A_log_skips_rows_that_cannot_be_true_and_says_which()
    {
        const string Log = """
            Card,Start,End,Energy (Wh)
            x,2026-01-05 01:00,2026-01-05 02:00,7500
            x,2026-01-05 00:00,2026-01-05 03:00,2000
            y,2026-01-05 01:00,,1000
            z,2026-01-05 02:00,2026-01-05 01:00,1000
            """;
        var loaded = LoadWith(
            Yaml(
                "lot: {type: car_park, chargers: 2, charge_kw: 7, sessions: {file: s.csv, columns: {id: Card, "
                    + "arrival: Start, departure: End, energy_kwh: Energy (Wh)}}}"
            ),
            ("s.csv", Log)
        );
        var park = Assert.IsType<CarPark>(loaded.Twin.Expected.Assets[0]);

        Assert.Equal([("x-line3", 2.0), ("x", 7.5)], park.Sessions.Select(session => (session.Id, session.TargetKwh)));
        Assert.Equal([4, 5], loaded.Warnings.Select(warning => warning.Location.Line));
        Assert.False(park.KnownAhead);
    }

    [Fact]
    public void A_typical_year_is_laid_on_the_run_in_standard_time()
    {
        // Irradiance is the row's hour. 12:00 summer time is 11:00 standard time, which starts hour 12. 29 February
        // repeats the 28th.
        var rows = ((string[])["2,28", "7,1"]).SelectMany(day =>
            Enumerable
                .Range(1, 24)
                .Select(hour => $"1999,{day},{hour},0,?,{day[0]},0,0,0,0,0,0,{hour},0,0,0,0,0,0,0,3.5")
        );
        var epw =
            "LOCATION,Town,,,,,52,5,1.0,3\nCOMMENTS 1,an \"open quote\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
            + $"{string.Join('\n', rows)}";
        double[] NoonOn(string date)
        {
            var site = TwinOf(
                Yaml(BigGrid, 1, more: "weather: {file: w.epw}", start: $"{date}T12:00", zone: "Europe/Amsterdam"),
                ("w.epw", epw)
            ).Expected;
            return
            [
                site.Weather.IrradianceWm2!.At(site.Time.Start),
                site.Weather.TemperatureC!.At(site.Time.Start),
                site.Weather.WindMs!.At(site.Time.Start),
            ];
        }

        Near([12, 7, 3.5], NoonOn("2026-07-01"));
        Near([13, 2, 3.5], NoonOn("2028-02-29"));
        Assert.Contains("does not cover the run", Assert.Throws<InputException>(() => NoonOn("2026-08-01")).Message);
    }

    private static string Twin(string keys, int hours = 2) =>
        Yaml($"l: {{type: load, power_kw: {{file: s.csv, {keys}}}}}", hours, start: "2026-01-15T00:00");

    private static double[] Read(string csv, string keys, int hours = 2)
    {
        var site = TwinOf(Twin(keys, hours), ("s.csv", csv)).Expected;
        return site.Profiles().Single().Value.Means(site.Time);
    }
}
