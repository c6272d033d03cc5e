using System.IO.Compression;

namespace GridTwin.Tests;

/// <summary>Small files in the layouts that publishers and operators use. Their figures are invented.</summary>
public sealed class DownloadTests
{
    [Theory]
    [InlineData(
        "\"MTU (CET/CEST)\",\"Day-ahead Price [EUR/MWh]\",\"Currency\",\"BZN|NL\"\n"
            + "\"05.01.2026 01:00 - 05.01.2026 02:00\",\"80\",\"EUR\"\n"
            + "\"05.01.2026 02:00 - 05.01.2026 03:00\",\"-5\",\"EUR\""
    )]
    [InlineData(
        "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)\n"
            + "05/01/2026 00:00:00 - 05/01/2026 01:00:00,BZN|NL,Without Sequence,80,\n"
            + "05/01/2026 01:00:00 - 05/01/2026 02:00:00,BZN|NL,Without Sequence,-5,"
    )]
    [InlineData("Datum;Anfang;Ende;Niederlande [€/MWh]\n05.01.2026;01:00;02:00;80,00\n05.01.2026;02:00;03:00;-5,00")]
    [InlineData(
        "Delivery Start (CET);Delivery End (CET);NO1 Price (EUR)\n05.01.2026 01:00:00;05.01.2026 02:00:00;80.00\n"
            + "05.01.2026 02:00:00;05.01.2026 03:00:00;-5.00"
    )]
    [InlineData(
        "Elspot Prices in EUR/MWh\nData was last updated 31-12-2026\n;Hours;SYS\n05-01-2026;01\u00a0-\u00a002;80,00\n"
            + "05-01-2026;02\u00a0-\u00a003;-5,00"
    )]
    [InlineData(
        "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE\nVIC1,2026/01/05 11:00:00,4000,80,TRADE\n"
            + "VIC1,2026/01/05 12:00:00,4100,-5,TRADE"
    )]
    [InlineData(
        "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)\n01/04/2026 19:00,WEST,61752,80,1\n"
            + "01/04/2026 20:00,WEST,61752,-5,1"
    )]
    [InlineData("Year,Month,Day,Hour,Price (EUR/MWh)\n2026,1,5,0,80\n2026,1,5,1,-5")]
    [InlineData("[{\"timestamp\": 1767571200, \"eur_per_mwh\": 80}, {\"timestamp\": 1767574800, \"eur_per_mwh\": -5}]")]
    public void Prices_need_no_keys(string download)
    {
        var site = TwinOf(
            Yaml("g: {type: grid, import_limit_kw: 1, buy_price: {file: p}}", 2),
            ("p", download)
        ).Expected;
        Near([0.08, -0.005], site.Grid!.BuyPrice.Means(site.Time));
    }

    [Theory]
    [InlineData("fill_with: last", 10, 10)]
    [InlineData("fill_with: line", 20, 30)]
    [InlineData("fill_with: zero", 0, 0)]
    public void A_gap_is_filled_by_the_stated_rule_and_reported(string rule, double first, double second)
    {
        var csv =
            "time,kw\n"
            + string.Concat(
                Enumerable
                    .Range(0, 14)
                    .Where(hour => hour is not (6 or 7))
                    .Select(hour => $"{Text.Utc(At(hour))},{(hour < 6 ? 10 : 40)}\n")
            );
        var loaded = LoadWith(Yaml($"l: {{type: load, power_kw: {{file: s, fill_gaps: 2h, {rule}}}}}", 14), ("s", csv));

        Near([first, second], loaded.Twin.Expected.Profiles().Single().Value.Means(loaded.Twin.Expected.Time)[6..8]);
        Assert.Contains("no value from 2026-01-05 06:00", Assert.Single(loaded.Warnings).Cause);
        Assert.Single(
            ProblemsOf(Yaml($"l: {{type: load, power_kw: {{file: s, fill_gaps: 1h, {rule}}}}}", 14), ("s", csv))
        );
    }

    [Fact]
    public void A_register_gives_power_by_its_differences()
    {
        var site = TwinOf(
            Yaml("l: {type: load, power_kw: {file: s, cumulative: true}}", 1, "30min"),
            ("s", "time,Reading (kWh)\n2026-01-05 00:00,900\n2026-01-05 00:30,905\n2026-01-05 01:00,912")
        ).Expected;
        Near([10, 14], site.Profiles().Single().Value.Means(site.Time));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_a_driver_stated_is_kept_apart_from_what_happened(bool isPacked)
    {
        const string Json = """
            {"_meta": {"site": "x"}, "_items": [{"_id": "a", "connectionTime": "Mon, 05 Jan 2026 00:30:00 GMT",
              "disconnectTime": "Mon, 05 Jan 2026 02:00:00 GMT", "kWhDelivered": 6.5,
            "userInputs": [{"kWhRequested": 20, "requestedDeparture": "Mon, 05 Jan 2026 03:30:00 GMT"}]}]}
            """;
        using var folder = new Scratch();
        using (
            var writer = new StreamWriter(
                isPacked
                    ? new GZipStream(File.Create(folder["log"]), CompressionLevel.Fastest)
                    : File.Create(folder["log"])
            )
        )
        {
            writer.Write(Json);
        }

        var session = (
            (CarPark)
                TwinFile
                    .Load(
                        folder.Write(
                            "t.yaml",
                            Yaml("lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: {file: log}}")
                        ),
                        []
                    )
                    .Twin.Expected.Assets[0]
        ).Sessions.Single();

        Assert.Equal((At(2), 6.5), (session.Departure, session.NeededKwh));
        Assert.Equal((At(3.5), 20), (session.AsStated().Departure, session.AsStated().NeededKwh));
    }

    // By hand for 52° N at the solstice: at noon the sun is 28.56° from the zenith and Erbs gives 26.2% diffuse; at six
    // it is 18.3° high, with 69.5%.
    [Theory]
    [InlineData("12:01", 800, "tilt_deg: 35", 873)]
    [InlineData("12:01", 800, "tilt_deg: 35, azimuth_deg: 0", 504)]
    [InlineData("12:01", 800, "tilt_deg: 0", 800)]
    [InlineData("06:01", 200, "tilt_deg: 90, azimuth_deg: 90", 268)]
    [InlineData("06:01", 200, "tilt_deg: 90, azimuth_deg: 270", 89.5)]
    public void A_tilted_panel_gets_the_beam_by_its_angle(string clock, double wm2, string plane, double expectedWm2)
    {
        var site = TwinOf(
            Yaml(
                $"p: {{type: pv, rated_kw: 1000, {plane}}}",
                1,
                "1min",
                $"weather: {{irradiance_w_m2: {wm2}, latitude: 52, longitude: 0}}",
                $"2026-06-21T{clock}"
            )
        ).Expected;
        Assert.Equal(expectedWm2, ((Pv)site.Assets[0]).AvailableKw(site.Weather).At(site.Time.Start), 1.5);
    }

    [Fact]
    public void Wind_grows_with_height_by_the_power_law()
    {
        // 5 m/s × (160 / 10)^0.25 is 10 m/s, seven ninths of the way from 3 to 12.
        var site = TwinOf(
            Yaml(
                "w: {type: wind, rated_kw: 90, curve: linear, hub_height_m: 160, shear_exponent: 0.25}",
                more: "weather: {wind_m_s: 5}"
            )
        ).Expected;
        Assert.Equal(70, ((Wind)site.Assets[0]).AvailableKw(site.Weather).At(At(0)), 1e-9);
    }

    [Fact]
    public void A_small_file_that_unpacks_to_too_much_is_refused()
    {
        using var folder = new Scratch();
        using (var packed = new GZipStream(File.Create(folder["bomb.gz"]), CompressionLevel.Fastest))
        {
            var block = new byte[10_000_000];
            for (var written = 0L; written <= InputLimits.MaxBytes; written += block.Length)
                packed.Write(block);
        }

        Assert.Contains(
            "unpacks to more than 500 MB",
            Assert.Throws<InputException>(() => Inspector.Inspect(new(folder["bomb.gz"], []), null)).Message
        );
    }
}
