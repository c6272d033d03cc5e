using static GridTwin.Tests.Inspected;

namespace GridTwin.Tests;

/// <summary>JSON, XML and NEM12 files that hold more than one series, or hold theirs in an awkward way.</summary>
public sealed class StructuredFileTests
{
    private const string Rows = """[{"t": "2026-01-05T00:00Z", "kwh": 3}, {"t": "2026-01-05T01:00Z", "kwh": 4}]""";
    private const string OtherRows = """[{"t": "2026-01-05T00:00Z", "kwh": 1}, {"t": "2026-01-05T01:00Z", "kwh": 1}]""";

    [Theory]
    [InlineData($$"""{"areas": [{"name": "a"}], "data": {"values": {{Rows}} } }""", "")]
    [InlineData($$"""{"export": {{OtherRows}}, "import": {{Rows}} }""", "list: import")]
    [InlineData($$"""[{"v": {{OtherRows}}, "meter": "a"}, {"v": {{Rows}}, "meter": "b"}]""", "where: {meter: b}")]
    [InlineData("""{"unit": "kWh", "unix_seconds": [1767571200, 1767574800], "value": [3, 4], "tags": ["x"]}""", "")]
    [InlineData("""{"unit": "Wh", "points": [["2026-01-05T00:00Z", 3000], ["2026-01-05T01:00Z", 4000]]}""", "")]
    [InlineData("{\"t\": \"2026-01-05T00:00Z\", \"kwh\": 3}\n{\"t\": \"2026-01-05T01:00Z\", \"kwh\": 4}\n", "")]
    [InlineData(
        """[{"t": "2026-01-05T00:00Z", "pv": {"kwh": 1}, "grid": {"kwh": 7}}]""",
        "column: grid.kwh, unit: kWh"
    )]
    public void Seven_kwh_in_json(string json, string keys)
    {
        var read = Of(json, keys);

        Assert.Equal((7, "2026-01-05T00:00:00Z"), (read.EnergyKwh, read.Start));
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void Two_like_lists_are_refused_at_first_sight_but_a_twin_goes_on_reading_the_first()
    {
        const string Json = $$"""{"today": {{Rows}}, "tomorrow": {{OtherRows}} }""";

        var loaded = LoadWith(Yaml($"{BigGrid}\nl: {{type: load, power_kw: {{file: p}}}}", 2), ("p", Json));

        Assert.Contains("'today' (2 rows), 'tomorrow' (2 rows)", Refusal(Json).Fix);
        Assert.Contains("Only the first, 'today', is read", Assert.Single(loaded.Warnings).Cause);
        Assert.Equal(3, loaded.Twin.Expected.Assets.OfType<Load>().Single().PowerKw.At(At(0)));
    }

    [Fact]
    public void A_second_list_with_other_keys_gets_only_a_warning()
    {
        var read = Of($$"""{"use": {{Rows}}, "prices": [{"t": "2026-01-05T00:00Z", "eur": 1}] }""");

        Assert.Equal(7, read.EnergyKwh);
        read.Warning("2 lists");
    }

    [Fact]
    public void A_record_s_own_keys_come_before_nested_ones_of_the_same_name()
    {
        const string Records = """
            [{"charging_periods": [{"start_date_time": "2026-01-05T01:00:00Z"}],
              "start_date_time": "2026-01-05T00:00:00Z", "end_date_time": "2026-01-05T02:00:00Z", "total_energy": 7}]
            """;

        Assert.Equal("2026-01-05T00:00:00Z", Of(Records).Start);
    }

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{\"a\":", "}")]
    [InlineData("<feed>", "</feed>")]
    public void Deep_nesting_is_called_that(string opening, string closing) =>
        Assert.Contains(
            "nested too deeply",
            Refusal(
                string.Concat(Enumerable.Repeat(opening, 99)) + "1" + string.Concat(Enumerable.Repeat(closing, 99))
            ).Cause
        );

    [Fact]
    public void An_entity_is_never_resolved()
    {
        using var folder = new Scratch();
        var address = new Uri(folder.Write("other", "77")).AbsoluteUri;
        var document = $"<!DOCTYPE d [<!ENTITY e SYSTEM \"{address}\">]>" + Entsoe(Series("A01", "PT60M", (1, "&e;")));

        Assert.Contains("DOCTYPE", Refusal(document).Cause);
    }

    // Under A03, 10 holds for two hours and 40 for the last two. Under A01 those hours are missing.
    [Theory]
    [InlineData("A03", 4, 0)]
    [InlineData("A01", 2, 1)]
    public void Left_out_positions_repeat_only_under_their_curve_type(string curve, int count, int gaps)
    {
        var file = Of(Entsoe(Series(curve, "PT60M", (3, "40"), (1, "10")))).File;

        Assert.Equal((count, 25, gaps), (file.UsableRowCount, file.Figure("mean"), file.Gaps.Count));
    }

    [Fact]
    public void Prices_at_two_resolutions_must_be_told_apart_even_if_they_agree()
    {
        var document = Entsoe(Series("A03", "PT60M", (1, "10")) + Series("A03", "PT15M", (1, "10")));

        Assert.Contains("'PT60M', 'PT15M'", Refusal(document).Fix);
        Assert.Equal(16, Of(document, "where: {resolution: PT15M}").File.UsableRowCount);
    }

    [Fact]
    public void An_answer_without_data_is_quoted()
    {
        const string Answer = """
            <Acknowledgement_MarketDocument>
            <Reason><text>No matching data</text></Reason>
            </Acknowledgement_MarketDocument>
            """;

        Assert.Contains("No matching data", Refusal(Answer).Cause);
    }

    [Fact]
    public void Green_button_blocks_take_the_unit_and_flow_that_they_are_linked_to()
    {
        static string Block(int meter, int value) =>
            $"""
                <entry><link rel="up" href="m/{meter}/IntervalBlock"/><content><IntervalBlock><IntervalReading>
                <timePeriod><duration>900</duration><start>1767571200</start></timePeriod><value>{value}</value>
                </IntervalReading></IntervalBlock></content></entry>
                <entry><link rel="self" href="m/{meter}"/><link rel="related" href="t/{meter}"/>
                <content><MeterReading/></content></entry>
                """;
        static string Type(int meter, int flow, int power) =>
            $"""
                <entry><link rel="self" href="t/{meter}"/><content><ReadingType><flowDirection>{flow}</flowDirection>
                <powerOfTenMultiplier>{power}</powerOfTenMultiplier><uom>72</uom></ReadingType></content></entry>
                """;
        var types = Type(2, flow: 19, power: -3) + Type(1, flow: 1, power: 3);
        var feed = $"<feed>{Block(1, 2)}{Block(2, 500_000)}{types}</feed>";

        Assert.Contains("'delivered', 'received'", Refusal(feed).Fix);
        Assert.Equal(8, Of(feed, "where: {flow: delivered}").File.Figure("peak_kw"));
        Assert.Equal(0.5, Of(feed, "where: {flow: received}").EnergyKwh);
    }

    [Fact]
    public void Nem12_has_channels_and_intervals_without_data()
    {
        static string Day(int value) => $"300,20260105,{string.Join(',', Enumerable.Repeat(value, 48))}";
        var file = $"""
            200,N1,E1B1,,E1,,M,KWH,30,
            {Day(2)},V,,,
            400,1,4,A,,
            400,5,6,N,,
            400,7,48,A,,
            200,N1,E1B1,,B1,,M,KWH,30,
            {Day(1)},A,,,
            900
            """;

        var imports = Of(file, "where: {suffix: E1}");

        Assert.Contains("'E1', 'B1'", Refusal(file).Fix);
        Assert.Equal((92, "2026-01-04T14:00:00Z"), (imports.EnergyKwh, imports.Start));
        Assert.Equal(new Interval(At(-8), At(-7)), Assert.Single(imports.File.Gaps));
        Assert.Contains("a day has 96", Refusal(file.Replace("KWH,30", "KWH,15", StringComparison.Ordinal)).Cause);
    }

    private static string Entsoe(string series) => $"<Publication_MarketDocument>{series}</Publication_MarketDocument>";

    private static string Series(string curve, string resolution, params (int Position, string Price)[] points) =>
        $"""
            <TimeSeries><currency_Unit.name>EUR</currency_Unit.name>
            <price_Measure_Unit.name>MWH</price_Measure_Unit.name>
            <curveType>{curve}</curveType><Period>
            <timeInterval><start>2026-01-05T00:00Z</start><end>2026-01-05T04:00Z</end></timeInterval>
            <resolution>{resolution}</resolution>
            {string.Concat(points.Select(Point))}
            </Period></TimeSeries>
            """;

    private static string Point((int Position, string Price) point) =>
        $"<Point><position>{point.Position}</position><price.amount>{point.Price}</price.amount></Point>";
}
