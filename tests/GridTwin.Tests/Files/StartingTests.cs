using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace GridTwin.Tests;

public sealed class StartingTests
{
    private static readonly Lazy<JsonSchema> Schema = new(() => JsonSchema.FromText(TwinSchema.Build().ToJsonString()));

    public static TheoryData<string> TemplateNames => [.. Templates.Names];

    [Theory]
    [MemberData(nameof(TemplateNames))]
    public async Task A_template_loads_without_a_warning_and_its_plan_breaks_no_limit(string name)
    {
        var loaded = LoadWith(Templates.Read(name, DateTimeZoneProviders.Tzdb["Asia/Tokyo"]));

        Assert.Empty(loaded.Warnings);
        Assert.Equal("Asia/Tokyo", loaded.Twin.Expected.Time.Zone.Id);
        Assert.Empty((await Run(loaded.Twin, "oracle", ideal: true)).Violations);
    }

    [Fact]
    public void The_schema_accepts_every_twin_that_is_shipped()
    {
        var twins = Directory
            .GetFiles(Repository.At("twins"), "*.yaml")
            .Concat(Directory.GetFiles(Repository.Case(""), "*.yaml", SearchOption.AllDirectories))
            .Select(File.ReadAllText);
        Assert.All(
            twins
                .Concat(Templates.Names.Select(name => Templates.Read(name, null)))
                .Append(new RandomSite(2).WithEverything()),
            yaml => Assert.True(IsValid(yaml), yaml)
        );
    }

    [Theory]
    [InlineData("b: {type: battery, capacity_kwh: 9, charge_kw: 1, soc_initial: 50}")]
    [InlineData("b: {type: battery, capacity_kwh: 9, charge_kw: 1}")]
    [InlineData("b: {type: batery}")]
    [InlineData("l: {type: load, power_kw: 1, chargers: 3}")]
    [InlineData("l: {type: load, power_kw: {file: a.csv, stamps: middle}}")]
    public void The_schema_refuses_what_the_reader_refuses(string asset)
    {
        Assert.NotEmpty(ProblemsOf(Yaml(asset)));
        Assert.False(IsValid(Yaml(asset)));
    }

    [Fact]
    public async Task Init_writes_a_twin_that_runs_on_files_from_different_years()
    {
        using var folder = new Scratch();
        folder.Write("log.csv", Log(days: 20));
        folder.Write(
            "prices, 2024.csv",
            "time;Price [GBP/MWh]\n"
                + string.Concat(Enumerable.Range(-731 * 24, 40 * 24).Select(hour => $"{Text.Utc(At(hour))};100,0\n"))
        );
        string[] init =
        [
            "init",
            "site/twin.yaml",
            "--sessions",
            "log.csv",
            "--prices",
            "prices, 2024.csv",
            "--zone",
            "Europe/London",
        ];

        Assert.Equal(0, (await Processes.GridTwin(folder, init)).ExitCode);
        Assert.Equal(2, (await Processes.GridTwin(folder, init)).ExitCode);

        // A week has five days with eight cars of 10 kWh and eight of 30 kWh.
        var run = (await Processes.GridTwin(folder, "run", "site/twin.yaml", "--controller", "llf", "--json")).Json;
        Assert.Equal(
            ("GBP", 160.0),
            ((string?)run["currency"], Math.Round((double)run["realised"]!["total_cost"]!, 3))
        );
        Assert.True(IsValid(File.ReadAllText(folder["site/twin.yaml"])));
    }

    [Fact]
    public async Task A_fitted_description_draws_days_like_the_log_and_scales()
    {
        using var folder = new Scratch();
        Assert.Equal(
            0,
            (
                await Processes.GridTwin(
                    folder,
                    "fit",
                    "sessions",
                    folder.Write("log.csv", Log(days: 54)),
                    "--out",
                    "drivers.yaml"
                )
            ).ExitCode
        );

        var twin = TwinFile
            .Load(
                folder.Write(
                    "t.yaml",
                    Yaml(
                        "lot: {type: car_park, chargers: 99, charge_kw: 11, sessions: {description: drivers.yaml, "
                            + "scale: 2}}",
                        24 * 28
                    )
                ),
                []
            )
            .Twin;
        var drawn = ((CarPark)World.Draw(twin, 1).Actual.Assets[0]).ArrivingIn(twin.Expected.Time).ToList();

        Assert.Equal(2 * 16 * 20, drawn.Count);
        Assert.Equal(20, drawn.Average(session => session.NeededKwh), 1.5);
        Assert.All(drawn, session =>
            Assert.Equal(session.Arrival.InUtc().Hour < 12 ? 30 : 10, session.NeededKwh, 1e-9)
        );
    }

    [Fact]
    public async Task Inspect_names_the_keys_that_settle_a_file_and_prints_YAML_that_reads_it()
    {
        using var folder = new Scratch();
        folder.Write("m.csv", "When,Meter,Used\n01/05/2026 01:00,a,3\n01/05/2026 02:00,a,5\n01/05/2026 03:00,a,-\n");

        var unsettled = await Processes.GridTwin(folder, "inspect", "m.csv");
        Assert.Equal(2, unsettled.ExitCode);
        Assert.Contains("--date-order mdy", unsettled.Error);
        var open = await Processes.GridTwin(folder, "inspect", "m.csv", "--date-order", "mdy");
        Assert.All(["'zone: ", "'unit: "], key => Assert.Contains(key, open.Error));

        var read = (
            await Processes.GridTwin(
                folder,
                "inspect",
                "m.csv",
                "--date-order",
                "mdy",
                "--zone",
                "Europe/Paris",
                "--unit",
                "kWh",
                "--json"
            )
        ).Json;
        Assert.Equal(
            "series 2 1 2026-01-05T00:00:00Z 2026-01-05T02:00:00Z 4 3 5 8",
            string.Join(
                ' ',
                ((string[])["kind", "count", "skipped", "start", "end", "mean", "min", "max", "energy_kwh"]).Select(
                    key => read[key]
                )
            )
        );
        var site = TwinFile
            .Load(folder.Write("t.yaml", Yaml($"l: {{type: load, {read["yaml"]}}}", 2)), [])
            .Twin.Expected;
        Near([3, 5], site.Profiles().Single().Value.Means(site.Time));
    }

    /// <summary>
    /// On weekdays, eight cars come in the morning for 30 kWh, and eight in the afternoon for 10 kWh.
    /// </summary>
    private static string Log(int days) =>
        "Start,End,kWh\n"
        + string.Concat(
            Enumerable
                .Range(0, days)
                .Where(day => day % 7 < 5)
                .SelectMany(day =>
                    Enumerable
                        .Range(0, 16)
                        .Select(car => (Hour: (24 * day) + (car < 8 ? 7 : 12) + (car / 4.0), Kwh: car < 8 ? 30 : 10))
                        .Select(car =>
                            $"{Text.Local(At(car.Hour), DateTimeZone.Utc)},"
                            + $"{Text.Local(At(car.Hour + 6 + (day % 3)), DateTimeZone.Utc)},{car.Kwh}\n"
                        )
                )
        );

    [Theory]
    [InlineData("g: {type: grid, import_limit_kw: 9, buy_price: {time_of_use: [{value: -0.1}]}}")]
    [InlineData(
        "v: {type: vehicle, capacity_kwh: 9, charge_kw: 9, soc_initial: 1, trips: [{leave: '01:00', back: '02:00', "
            + "energy_kwh: 1, days: weekdays, months: [1, 2]}]}"
    )]
    public void The_schema_allows_what_the_reader_allows_only_in_some_places(string asset)
    {
        Assert.Single(TwinOf(Yaml(asset)).Expected.Assets);
        Assert.True(IsValid(Yaml(asset)));
    }

    private static bool IsValid(string yaml) =>
        Schema
            .Value.Evaluate(
                JsonSerializer.SerializeToElement(ToJson(YamlTree.Parse(yaml, line => new("t", line), new())))
            )
            .IsValid;

    private static JsonNode? ToJson(Node node) =>
        node switch
        {
            MapNode map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
            ScalarNode { IsQuoted: false, Text: "true" or "false" } truth => truth.Text == "true",
            ScalarNode { IsQuoted: false } plain
                when double.TryParse(plain.Text, System.Globalization.CultureInfo.InvariantCulture, out var number) =>
                number,
            _ => ((ScalarNode)node).Text,
        };
}
