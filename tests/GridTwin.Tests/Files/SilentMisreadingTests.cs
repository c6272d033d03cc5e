using static GridTwin.Tests.Inspected;

namespace GridTwin.Tests;

/// <summary>Files that read without an error in more than one way, of which only one is right.</summary>
public sealed class SilentMisreadingTests
{
    private const string LogHeader = "Session ID,Start,End,Energy (kWh)\n";
    private const string FirstSession = "T1,2026-01-05 00:07,2026-01-05 02:00,7\n";
    private const string SecondSession = "T2,2026-01-05 01:09,2026-01-05 03:00,4\n";

    [Fact]
    public void Joined_exports_count_each_session_once_and_say_so()
    {
        var loaded = LoadLog(LogHeader + FirstSession + SecondSession + "\uFEFF" + LogHeader + SecondSession);

        Assert.Equal([("T1", 7.0), ("T2", 4.0)], SessionsOf(loaded).Select(session => (session.Id, session.NeededKwh)));
        Assert.Equal(5, Assert.Single(loaded.Warnings).Location.Line);
    }

    [Fact]
    public void A_session_with_two_energies_is_an_error()
    {
        var problem = Refusal(
            LogHeader + FirstSession + SecondSession + FirstSession.Replace(",7", ",8", StringComparison.Ordinal)
        );

        Assert.Equal(4, problem.Location.Line);
        Assert.Contains("also on line 2", problem.Cause);
    }

    [Theory]
    [InlineData(LogHeader + "T1,2026-01-05 00:07,,3\n" + FirstSession, "", 7)] // Still charging at the first export.
    [InlineData(LogHeader + FirstSession + "T1,2026-01-06 00:07,2026-01-06 02:00,7\n", "", 14)] // A number used again.
    [InlineData(LogHeader + FirstSession + FirstSession, "repeats: each", 14)]
    [InlineData("start,end,kwh\n2026-01-05 08:00,2026-01-05 17:00,7\n2026-01-05 08:00,2026-01-05 17:00,7\n", "", 14)]
    [InlineData(
        "start,end,kwh\n2026-01-05 08:00,2026-01-05 17:00,7\n2026-01-05 08:00,2026-01-05 17:00,7\n",
        "repeats: once",
        7
    )]
    [InlineData(
        ",start,end,kwh\n0,2026-01-05 08:03,2026-01-05 17:00,7\n1,2026-01-05 08:03,2026-01-05 17:00,7\n",
        "",
        7
    )]
    public void Only_true_repeats_are_left_out(string log, string keys, double kwh) =>
        Assert.Equal(kwh, Of(log, keys).EnergyKwh);

    [Fact]
    public void A_schedule_may_still_name_a_logged_car_by_its_line()
    {
        using var folder = new Scratch();
        var site = LoadLog(LogHeader + FirstSession + SecondSession).Twin.Expected;
        var path = folder.Write(
            "s.csv",
            "time,asset,power_kw\n2026-01-05T01:00Z,lot/line2,3\n2026-01-05T02:00Z,lot/T2,4\n"
        );

        var schedule = ScheduleFile.Load(
            path,
            TableFormat.Unstated((key, _) => key),
            site,
            site.Assets.OfType<CarPark>()
        );

        Assert.Equal(["lot/T1", "lot/T2"], schedule.Rows.Select(row => row.Asset));
    }

    [Fact]
    public void Drivers_deviate_alike_whether_or_not_the_ids_are_recognised()
    {
        const string Reality =
            "reality: {assets: {lot: {drivers: {leave_early: {share: 1, by: {min: 1min, max: 1h}}}}}}";
        IEnumerable<Instant> Departures(string header) =>
            World
                .Draw(LoadLog(header + FirstSession + SecondSession, Reality).Twin, seed: 1)
                .Actual.Assets.OfType<CarPark>()
                .Single()
                .Sessions.Select(session => session.Departure);

        Assert.Equal(Departures("Remark,Start,End,Energy (kWh)\n"), Departures(LogHeader));
        Assert.DoesNotContain(At(2), Departures(LogHeader));
    }

    [Fact]
    public void Downloads_that_overlap_in_the_repeated_hour_count_once()
    {
        const string Night = "2026-10-25 01:00,1\n2026-10-25 02:00,2\n2026-10-25 02:00,3\n2026-10-25 03:00,4\n";

        var read = Of("time,kwh\n" + Night + Night, "zone: Europe/Berlin");

        Assert.Equal((10, 4), (read.EnergyKwh, read.File.UsableRowCount));
        read.Warning("4 rows left out");
    }

    [Fact]
    public void A_repeated_hour_in_the_wrong_zone_points_to_the_zone()
    {
        const string Night = "time,kwh\n2026-10-25 01:00,1\n2026-10-25 02:00,2\n2026-10-25 02:00,3\n2026-10-25 03:00,4";

        Assert.Contains("true zone", Refusal(Night, "zone: UTC").Fix);
        Assert.Contains("true zone", Of(Night).Warning("different value").Fix);
    }

    [Fact]
    public void One_conflicting_row_is_an_error_but_a_later_value_fills_a_blank()
    {
        var hours = "time,kwh\n" + Lines(0, 24, hour => $"2026-01-05 {hour}:00,{(hour < 23 ? 1 : null)}");

        Assert.Equal(26, Refusal(hours + "2026-01-05 7:00,2").Location.Line);
        Assert.Equal(28, Of(hours + "2026-01-05 23:00,5").EnergyKwh);
    }

    [Theory]
    [InlineData("UTCTransactionStart", true)]
    [InlineData("startUtc", true)]
    [InlineData("HourUTC", true)]
    [InlineData("StartGMTTime", true)]
    [InlineData("utctimestamp", true)]
    [InlineData("DATETIMEUTC", true)]
    [InlineData("Time (Dutch)", false)]
    [InlineData("OUTCOME", false)]
    [InlineData("checkoutClock", false)]
    public void Utc_is_found_within_a_word(string header, bool isUtc) =>
        Assert.Equal(isUtc ? DateTimeZone.Utc : null, Zones.InHeader(header));

    [Theory]
    [InlineData("Energy (k Wh)", "kWh")]
    [InlineData("Energy k Wh (A)", null)]
    [InlineData("Active energy Wh (A)", "Wh")]
    public void A_prefix_that_stands_apart_is_never_dropped(string header, string? unit) =>
        Assert.Equal(unit, PhysicalDimension.Energy.InHeader(header)?.Name);

    [Fact]
    public void A_zone_that_overrules_the_header_is_pointed_out() =>
        Of("HourUTC,kw\n2026-01-05 00:00,1\n2026-01-05 01:00,2", "zone: Europe/Oslo").Warning("says UTC");

    [Theory]
    [InlineData("time", 1, 96, "00:00", "are read as the ends")]
    [InlineData("time", 1, 50, "00:15", "could be the ends")]
    [InlineData("time", 21, 16, "05:15", "could be the ends")]
    [InlineData("time", 0, 96, "00:00", null)]
    [InlineData("time", 0, 97, "00:00", null)]
    [InlineData("start", 1, 96, "00:15", null)]
    public void Ends_of_intervals_are_inferred_only_where_they_are_plain(
        string header,
        int first,
        int count,
        string start,
        string? note
    )
    {
        var read = Of(
            $"{header},kwh\n" + Lines(first, count, quarter => $"{Text.Utc(At(quarter / 4.0))},{quarter % 3}")
        );

        Assert.Equal($"2026-01-05T{start}:00Z", read.Start);
        Assert.Equal(note is null ? 0 : 1, read.Warnings.Count);
        Assert.All(read.Warnings, warning => Assert.Contains(note!, warning.Cause));
    }

    [Fact]
    public void Times_up_to_24_are_ends_even_with_the_newest_first() =>
        Assert.Equal(
            "2026-01-05T18:00:00Z",
            Of("date,time,kwh\n" + Lines(0, 6, back => $"2026-01-05,{24 - back}:00,1"), "zone: UTC").Start
        );

    [Theory]
    [InlineData("Price (Eur/MWh)", "80", "USD", true)]
    [InlineData("price_eur_per_mwh", "80", "USD", true)]
    [InlineData("Price [€/MWh]", "80", "GBP", true)]
    [InlineData("LBMP ($/MWHr)", "80", "EUR", true)]
    [InlineData("Price per MWh", "€80.00", "USD", true)]
    [InlineData("LBMP ($/MWHr)", "80", "CAD", false)]
    [InlineData("Price (Eur/MWh)", "80", "€", false)]
    [InlineData("Price per MWh", "€80.00", "EUR", false)]
    public void The_currency_is_checked_however_it_is_spelt(string header, string cell, string currency, bool isRefused)
    {
        var twin = Yaml("g: {type: grid, import_limit_kw: 1, buy_price: {file: p}}", 1, more: $"currency: {currency}");
        var file = ("p", $"time,{header}\n2026-01-05 00:00,{cell}");

        if (isRefused)
            Assert.Contains("exchange rate", Assert.Single(ProblemsOf(twin, file)).Fix);
        else
            Assert.Equal(0.08, TwinOf(twin, file).Expected.Grid!.BuyPrice.At(At(0)), 1e-12);
    }

    [Fact]
    public void Prices_are_neither_offered_nor_taken_as_power()
    {
        Assert.Equal("buy_price", Of("time,SpotPrice\n2026-01-05 00:00,80").File.Key);

        var twin = Yaml("l: {type: load, power_kw: {file: p}}", 1);
        Assert.Contains(
            "holds prices",
            Assert.Single(ProblemsOf(twin, ("p", "time,eur_per_mwh\n2026-01-05 00:00,80"))).Cause
        );
    }

    [Fact]
    public void A_register_is_read_by_its_differences()
    {
        var read = Of("Time,kWh.first\n" + Lines(0, 9, hour => $"{Text.Utc(At(hour))},{28_700 + (2 * hour)}"));

        Assert.Equal((16, 2), (read.EnergyKwh, read.File.Figure("peak_kw")));
        Assert.Contains("cumulative: true", read.File.Yaml);
        read.Warning("running total");
    }

    [Fact]
    public void A_logger_s_zero_is_no_reset_of_the_register()
    {
        var readings = Lines(0, 5, hour => $"{Text.Utc(At(hour))},{(hour == 2 ? 0 : 28_700 + (2 * hour))}");

        Assert.Equal(8, Of("time,kwh\n" + readings, "cumulative: true").EnergyKwh);
    }

    [Fact]
    public async Task Init_refuses_a_load_that_may_be_a_register()
    {
        using var folder = new Scratch();
        folder.Write("meter.csv", "time,value\n" + Lines(0, 48, hour => $"{Text.Utc(At(hour))},{28_700 + hour}"));

        var init = await Processes.GridTwin(folder, "init", "site.yaml", "--zone", "UTC", "--load", "meter.csv");

        Assert.Equal(2, init.ExitCode);
        Assert.Contains("cumulative: true", init.Error);
        Assert.False(File.Exists(folder["site.yaml"]));
    }

    private static LoadedTwin LoadLog(string log, string more = "") =>
        LoadWith(
            Yaml("lot: {type: car_park, chargers: 2, charge_kw: 7, sessions: {file: log}}", more: more),
            ("log", log)
        );

    private static IEnumerable<Session> SessionsOf(LoadedTwin loaded) =>
        loaded.Twin.Expected.Assets.OfType<CarPark>().Single().Sessions;
}
