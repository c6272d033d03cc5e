using GridTwin.Reporting;
using static GridTwin.Tests.TariffSites;

namespace GridTwin.Tests;

/// <summary>Records of the US Utility Rate Database: invented ones billed by hand, and two real ones.</summary>
public sealed class UrdbTests
{
    private const string Flat = """ "energyratestructure": [[{"rate": 0.1, "adj": 0.02, "unit": "kWh"}]] """;

    /// <summary>Period 1 is 12:00 to 18:00 on weekdays.</summary>
    public static string Sample { get; } =
        RecordWith(
            $$"""
            "label": "a1", "energyratestructure": [[{"rate": 0.1}], [{"rate": 0.25, "adj": 0.05, "sell": 0.04}]],
            "demandratestructure": [[{"rate": 0}], [{"rate": 4, "max": 5}, {"rate": 6}]], {{Tables("demand", 1)}},
            "flatdemandstructure": [[{"rate": 9}], [{"rate": 2}]], "flatdemandmonths": [1,0,0,0,0,0,0,0,0,0,0,1],
            "fixedchargefirstmeter": 30, "fixedchargeunits": "$/month", "demandwindow": 30, "mincharge": 0
            """,
            afternoonPeriod: 1
        );

    public static string Twin(
        string more = "",
        string loadKw = "10",
        string start = "2026-01-05T00:00",
        int hours = 24
    ) =>
        Yaml(
            GridWith($"tariff: {{urdb: rate.json, {more}}}") + LoadOf(loadKw),
            hours,
            "6h",
            start: start,
            zone: "America/Denver"
        );

    // Energy is 180 × 0.1 + 60 × 0.3, demand 5 × 4 + 5 × 6 in the afternoon and 10 × 2 at any time, and 30 is fixed.
    [Theory]
    [InlineData("RECORD", "")]
    [InlineData("""{"items": [RECORD]}""", "")]
    [InlineData("""[{"label": "b2"}, RECORD]""", "label: a1")]
    public async Task A_record_is_read_bare_or_wrapped(string wrapper, string more)
    {
        (string, string) file = ("rate.json", wrapper.Replace("RECORD", Sample, StringComparison.Ordinal));
        var costs = (await AssertCosts(36 + 70 + 30, Twin(more), file)).Outcome.Costs;
        Near([36, 70, 30], [costs["grid_import"], costs["demand_charge"], costs["fixed_charge"]]);
        Assert.Empty(LoadWith(Twin(more), file).Warnings);
    }

    [Fact]
    public Task Weekends_have_their_own_schedule() =>
        AssertCosts(24 + 20 + 30, Twin(start: "2026-01-10T00:00"), ("rate.json", Sample));

    [Theory]
    [InlineData(
        """ "energyratestructure": [[{"rate": 0.1, "max": 5, "unit": "kWh daily"}, {"rate": 0.2}]] """,
        15.5 + 17
    )]
    [InlineData(""" "energyratestructure": [[{"rate": 0.1, "max": 100}, {"rate": 0.2, "max": 200}]] """, 10 + 28)]
    [InlineData(Flat + """, "fueladjustmentsmonthly": [0.03,0,0,0,0,0,0,0,0,0,0,0]""", 240 * 0.15)]
    [InlineData(Flat + """, "fixedchargefirstmeter": 2, "fixedchargeunits": "$/day" """, 28.8 + 2)]
    public Task Its_fields_are_billed(string fields, double expected) =>
        AssertCosts(expected, Twin(), ("rate.json", RecordWith(fields)));

    [Fact]
    public Task Tiers_that_all_periods_share_count_the_whole_months_energy()
    {
        const string Fields = """
            "energyratestructure": [[{"rate": 0.1, "max": 200}, {"rate": 0.15}],
              [{"rate": 0.3, "max": 200}, {"rate": 0.35}]]
            """;
        return AssertCosts(36 + (40 * 0.05), Twin(), ("rate.json", RecordWith(Fields, afternoonPeriod: 1)));
    }

    [Theory]
    [InlineData(""" "lookbackrange": 1 """, 1000 + 750)]
    [InlineData(""" "lookbackmonths": [0,0,0,0,0,0,true,0,0,0,0,0] """, 1500 + 1500)]
    public Task A_look_back_uses_the_run_and_the_stated_peaks(string lookBack, double expected)
    {
        var fields = $$"""
            "energyratestructure": [[{"rate": 0}]], "flatdemandstructure": [[{"rate": 10}]],
            "lookbackpercent": 0.75, {{lookBack}}
            """;
        var twin = Twin("earlier_peaks_kw: {2025-07: 200}", "{every: 24h, values: [100, 40]}", "2026-01-31T00:00", 48);
        return AssertCosts(expected, twin, ("rate.json", RecordWith(fields)));
    }

    [Theory]
    [InlineData("mincharge", "25")]
    [InlineData("demandratchetpercentage", "[0, 50]")]
    [InlineData("coincidentratestructure", """[[{"rate": 3}]]""")]
    [InlineData("demandreactivepowercharge", "0.4")]
    [InlineData("dgrules", "\"Net Metering\"")]
    [InlineData("lookbackpercent", "0.5")]
    [InlineData("afieldofthefuture", "1")]
    public void A_field_that_is_not_followed_is_named(string field, string value)
    {
        var loaded = LoadWith(Twin(), ("rate.json", RecordWith($"{Flat},\n\"{field}\": {value}")));
        var warning = Assert.Single(loaded.Warnings);
        Assert.StartsWith(field, warning.Cause);
        Assert.Equal(2, warning.Location.Line);
        Assert.Contains(TariffNotes.Of(loaded.Twin.Expected), note => note.Contains(field, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(""" "energyratestructure": [[{"rate": 1, "max": 5, "unit": "kWh/kW"}, {"rate": 2}]] """, "kWh/kW")]
    [InlineData(""" "energyratestructure": [[{"rate": 1}, {"rate": 2}]] """, "do not rise")]
    [InlineData(Flat + """, "flatdemandstructure": [[{"rate": 1}]], "flatdemandunit": "hp" """, "flatdemandunit")]
    [InlineData(Flat + """, "demandratestructure": [[{"rate": 1}]] """, "demandweekdayschedule")]
    [InlineData(""" "name": "none" """, "energyratestructure")]
    [InlineData(""" "name": """, "not valid JSON")]
    public void A_record_that_cannot_be_billed_is_refused(string fields, string cause) =>
        Assert.Contains(cause, Assert.Single(ProblemsOf(Twin(), ("rate.json", RecordWith(fields)))).Cause);

    // The first bill is REopt's, and the second is from a separate script.
    [Theory]
    [InlineData("urdb.yaml", 11_537.68, 10_857.98)]
    [InlineData("tiered.yaml", 51_953.22, 15_511.47)]
    public async Task A_year_on_a_real_tariff_matches_its_reference(string name, double energy, double demand)
    {
        var twin = TwinFile.Load(Repository.Shared($"cases/tariffs/{name}"), []).Twin;
        var run = await Run(twin, "uncontrolled");
        Near([energy, demand], [run.Outcome.Costs["grid_import"], run.Outcome.Costs["demand_charge"]], 0.01);
        AssertBillSums(run);
    }

    private static string RecordWith(string fields, int afternoonPeriod = 0) =>
        $"{{{fields},\n{Tables("energy", afternoonPeriod)}}}";

    private static string Tables(string kind, int afternoonPeriod)
    {
        static string Table(int period)
        {
            var day = string.Join(',', Enumerable.Range(0, 24).Select(hour => hour is >= 12 and < 18 ? period : 0));
            return $"[{string.Join(',', Enumerable.Repeat($"[{day}]", 12))}]";
        }

        return $"\"{kind}weekdayschedule\": {Table(afternoonPeriod)}, \"{kind}weekendschedule\": {Table(0)}";
    }
}
