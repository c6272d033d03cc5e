using System.Text;
using GridTwin.Reporting;

namespace GridTwin.Tests;

/// <summary>Damaged files either read, or give problems that each have a cause and a mend.</summary>
public sealed class FuzzTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("GRIDTWIN_FUZZ_ROUNDS") ?? "300",
        System.Globalization.CultureInfo.InvariantCulture
    );

    private static readonly string[] Splinters =
    [
        "",
        "\n",
        "\"",
        ",",
        ";",
        "\t",
        "-",
        ":",
        "0",
        "99",
        "9999",
        "1e308",
        "NaN",
        "24:00",
        "[",
        "]",
        "{",
        "}",
        "[]",
        "{}",
        "null",
        "*a",
        "&a ",
        "\uFEFF",
        "é",
        " - ",
        "T",
        "Z",
        "+14:00",
        "0001",
        "31.02.",
        "'",
        "#",
        ".",
        "<",
        "</a>",
        "&",
        "€",
        "\r",
    ];

    private static readonly Dictionary<string, string> Samples = new()
    {
        ["series"] =
            "Title\ntime;Power [kW]\n"
            + string.Concat(
                Enumerable.Range(0, 8).Select(hour => $"25.10.2026 0{hour}:00 - 25.10.2026 0{hour + 1}:00;1{hour},5\n")
            ),
        ["parts"] = "Year,Month,Day,Hour,kWh\n2026,1,5,1,3\n2026,1,5,2,4\n2026,1,5,3,4\n",
        ["sessions"] =
            "id,Start Date,Start Time,End Date,End Time,Total kWh,requested_energy\n"
            + string.Concat(
                Enumerable.Range(1, 4).Select(day => $"a,1{day}/01/2026,08:00,1{day}/01/2026,1{day}:30,7.5,9\n")
            ),
        ["json"] =
            """{"_items": [{"connectionTime": "Mon, 05 Jan 2026 00:30:00 GMT", """
            + """ "disconnectTime": "Mon, 05 Jan 2026 02:00:00 GMT", "kWhDelivered": 6.5, """
            + """ "userInputs": [{"kWhRequested": 20}]}]}""",
        ["json columns"] =
            """{"unit": "kW", "sites": [{"name": "a", "time": [1767571200, 1767574800], "power": [3, null]}]}""",
        ["json pairs"] = """{"data": [["2026-01-05T00:00Z", 3], ["2026-01-05T01:00Z", 4]], "notes": [{"text": "x"}]}""",
        ["periods"] =
            "Date,Period,kWh\n" + string.Concat(Enumerable.Range(1, 48).Select(period => $"20261025,{period},1\n")),
        ["epw"] =
            "LOCATION,Town,,,,,52,5,1.0,3\n"
            + string.Concat(
                Enumerable.Range(1, 3).Select(hour => $"1999,2,28,{hour},0,?,5,0,0,0,0,0,0,90,0,30,0,0,0,0,0,3.5\n")
            ),
        ["tmy3"] =
            "1,TOWN,NC,-5.0,36.1,-79.9,273\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),Dry-bulb (C)\n"
            + "01/01/1988,23:00,0,5,10\n01/01/1988,24:00,0,0,9\n",
        ["pvgis"] =
            "Latitude (decimal degrees): 45.0\nLongitude (decimal degrees): 8.0\ntime(UTC),T2m,G(h),WS10m\n"
            + "20180101:0000,2.1,0,1\n20180101:0100,2,9,1\n",
        ["nsrdb"] =
            "Source,Location ID,Latitude,Longitude,Time Zone\nNSRDB,1,40,-108,-7\nYear,Month,Day,Hour,Minute,GHI\n"
            + "2023,1,1,0,0,0\n2023,1,1,0,30,4\n",
        ["open-meteo"] =
            "latitude,longitude,utc_offset_seconds\n35,33,7200\n\ntime,temperature_2m (°C),wind_speed_10m (km/h)\n"
            + "2025-11-29T00:00,12,9\n2025-11-29T01:00,11,8\n",
    };

    public static TheoryData<string> Kinds => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Data_files(string kind) => Fuzz(Samples[kind], path => Inspector.Inspect(new(path, []), null));

    [Theory]
    [InlineData("entsoe_a44.xml", "")]
    [InlineData("greenbutton.xml", "")]
    [InlineData("nem12.csv", "")]
    [InlineData("day_per_row.csv", "zone: Europe/Rome, date_order: dmy")]
    [InlineData("omie_precio.txt", "column: Precio marginal en el sistema español")]
    [InlineData("nordpool_portal.json", "column: SE3")]
    [InlineData("ocpi_one_cdr.json", "")]
    [InlineData("fluvius_day_night.csv", "where: {Register: [Offtake Night, Offtake Day]}")]
    [InlineData("same_name_twice.csv", "")]
    [InlineData("sma_webui.csv", "column: GridMs.TotW (Avg)")]
    [InlineData("totals_row.csv", "")]
    [InlineData("overlap_sessions.csv", "")]
    public void Downloads(string name, string keys)
    {
        // Three lines of these are three whole days, and more would only take longer.
        var hasDayRows = name is "nem12.csv" or "day_per_row.csv";
        var encoding = name.EndsWith(".txt", StringComparison.Ordinal) ? Encoding.Latin1 : Encoding.UTF8;
        var lines = File.ReadLines(SampleDownloadTests.PathOf(name), encoding).Take(hasDayRows ? 3 : int.MaxValue);
        Fuzz(string.Join('\n', lines), path => Inspected.OfPath(path, keys));
    }

    [Theory]
    [InlineData("car-park")]
    [InlineData("island")]
    [InlineData("home")]
    public void Twins(string template) => Fuzz(Templates.Read(template, null), path => TwinFile.Load(path, []));

    [Fact]
    public void Urdb_records() =>
        Fuzz(UrdbTests.Sample, path =>
            _ = TariffNotes.Of(TwinOf(UrdbTests.Twin(), ("rate.json", File.ReadAllText(path))).Expected).ToList()
        );

    [Fact]
    public void Tariffs()
    {
        const string Tariff = """
            buy_price: {sum: [0.1, [1, 2, 3, 4]]}, demand_interval: 15min, tariff: {net_metering: {period: year},
              energy_tiers: {tiers: [{up_to_kwh: 5, per_kwh: 0.2}, {per_kwh: 0.1}]}, energy_so_far_kwh: 2,
              peak_so_far_kw: {a: 3}, earlier_peaks_kw: {2025-12: 9}, demand_charges: {
                a: {per_kw: 2, from: "01:00", months: dec-feb, ratchet: {share: 0.5, look_back_months: 3}},
                b: {tiers: [{up_to_kw: 5, per_kw: 1}, {per_kw: 2}], period: year}}}
            """;
        Fuzz(Yaml(TariffSites.GridWith(Tariff)), path =>
            _ = TariffNotes.Of(TwinFile.Load(path, []).Twin.Expected).ToList()
        );
    }

    [Fact]
    public void Timetables() => Fuzz(TimetableTests.Sample, path => TwinOf(TimetableTests.Depot(path)));

    [Fact]
    public void Sizing_sections()
    {
        const string Choose =
            "battery.capacity_kwh: {lifetime_years: 8, products: [{size: 50, cost: 9000, charge_kw: 25}]}, "
            + "grid.import_limit_kw: {min: 10, max: 100, step: 10, cost: 300}";
        Fuzz(SizedSites.Sized(SizedSites.Arbitrage, Choose), path => TwinFile.Load(path, []));
    }

    [Fact]
    public void Schedules()
    {
        var site = TwinOf(Meters.Twin).Expected;
        Fuzz("time,asset,power_kw\n2026-01-05T00:00Z,battery,5\n2026-01-05 01:00,roof,2.5\n", path =>
            ScheduleFile.Load(path, new(site.Time.Zone, null, null, null, (key, _) => key), site, [])
        );
    }

    [Fact]
    public void Telemetry()
    {
        var site = TwinOf(Meters.Twin).Expected;
        Fuzz(string.Join('\n', new Meters(1, Days: 1).ToCsv().Split('\n').Take(5)), path =>
        {
            var measurements = TelemetryFile.Read(new(path, []), site);
            if (measurements.Period is { Duration.TotalDays: < 30 } period)
                _ = new Replay(new(site, measurements, period), Drift.DefaultTolerance);
        });
    }

    private static void Fuzz(string sample, Action<string> read)
    {
        using var folder = new Scratch();
        var (random, refused) = (new Random(sample.Length), 0);
        read(folder.Write("sample", sample));
        for (var round = 0; round < Rounds; round++)
        {
            var text = new StringBuilder(sample);
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                text.Remove(at, Math.Min(text.Length - at, random.Next(4) == 0 ? random.Next(60) : random.Next(3)))
                    .Insert(at, Splinters[random.Next(Splinters.Length)]);
            }

            var exception = Record.Exception(() => read(folder.Write("damaged", text.ToString())));
            refused += exception is null ? 0 : 1;
            Assert.True(
                exception is null
                    || (
                        exception is InputException { Problems: [_, ..] problems }
                        && problems.All(problem => problem is { Cause.Length: > 0, Fix.Length: > 0 })
                    ),
                $"{text}\n{exception}"
            );
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }
}
