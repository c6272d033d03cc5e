namespace GridTwin.Tests;

/// <summary>Invented files in the layouts of real downloads. Their figures come from a separate script.</summary>
public sealed class SampleDownloadTests
{
    [Theory]
    [InlineData("nordpool_portal.json", "column: SE3", 68.075, "2026-03-09T23:00:00Z")]
    [InlineData("nordpool_portal.json", "column: entryPerArea.SE4", 45.0304, "2026-03-09T23:00:00Z")]
    [InlineData("entsoe_a44.xml", "", 88.2883, "2026-03-09T23:00:00Z")]
    [InlineData("omie_precio.txt", "column: Precio marginal en el sistema español", 57.0337, "2025-03-16T23:00:00Z")]
    [InlineData("pjm_lmp.csv", "", 52.6642, "2026-03-17T04:00:00Z")]
    [InlineData("pjm_lmp.csv", "zone: America/New_York", 52.6642, "2026-03-17T04:00:00Z")]
    public void A_day_of_prices_is_offered_as_a_price_per_mwh(string name, string keys, double mean, string start)
    {
        var read = Read(name, keys);

        Assert.Equal(mean, read.File.Figure("mean"), 1e-4);
        Assert.Equal(
            (24, start, "buy_price", 1e-3),
            (read.File.UsableRowCount, read.Start, read.File.Key, read.File.Unit!.Factor)
        );
    }

    [Theory]
    [InlineData("greenbutton.xml", "", 13.851, "03-10T05", "03-10T17")]
    [InlineData(
        "fluvius_day_night.csv",
        "zone: Europe/Brussels, where: {Register: [Offtake Night, Offtake Day]}",
        7.272,
        "03-17T04",
        "03-17T08"
    )]
    [InlineData(
        "two_tariff_columns.csv",
        "column: [levering_normaal, levering_laag], unit: kWh, stamps: end",
        7.48,
        "03-17T04",
        "03-17T08"
    )]
    [InlineData("enedis_sge.csv", "", 57.928, "03-16T23", "03-17T23")]
    [InlineData("day_per_row.csv", "zone: Europe/Rome, unit: kWh", 369.426, "03-01T23", "03-15T23")]
    [InlineData("nem12.csv", "", 454.749, "03-01T14", "03-13T14")]
    [InlineData("same_name_twice.csv", "zone: America/Chicago, column: Usage", 9.06, "03-17T05", "03-17T09")]
    [InlineData("same_name_twice.csv", "zone: America/Chicago, column: 'Usage #1'", 9.06, "03-17T05", "03-17T09")]
    [InlineData("sma_webui.csv", "column: GridMs.TotW (Avg)", 3.142, "03-17T11", "03-17T12")]
    [InlineData("sma_webui.csv", "column: GridMs.TotW (Avg), header_line: 7", 3.142, "03-17T11", "03-17T12")]
    [InlineData("range_with_to.csv", "", 19.8, "03-17T00", "03-17T12")]
    [InlineData("totals_row.csv", "", 18.38, "03-17T00", "03-17T12")]
    [InlineData("overlap_series.csv", "", 331.8, "03-17T00", "03-18T00")]
    [InlineData("end_stamps.csv", "zone: Europe/Lisbon", 139.219, "03-17T00", "03-18T00")]
    public void A_meter_gives_its_energy_over_its_period(string name, string keys, double kwh, string start, string end)
    {
        var read = Read(name, keys);

        Assert.Equal(kwh, read.EnergyKwh, 1e-3);
        Assert.Equal(($"2026-{start}:00:00Z", $"2026-{end}:00:00Z"), (read.Start, read.End));
        Assert.Empty(read.File.Gaps);
    }

    [Theory]
    [InlineData("js_dates_sessions.csv", "")]
    [InlineData("ocpi_cdrs.json", "")]
    [InlineData("overlap_sessions.csv", "zone: Europe/Berlin")]
    [InlineData("evcc_de.csv", "zone: Europe/Berlin")]
    [InlineData("elaad.csv", "")]
    public void A_log_gives_the_same_twelve_sessions(string name, string keys)
    {
        var read = Read(name, keys);

        Assert.Equal(223.72, read.EnergyKwh, 1e-9);
        Assert.Equal(
            (12, "2026-03-16T08:07:00Z", "2026-03-18T14:59:00Z"),
            (read.File.UsableRowCount, read.Start, read.End)
        );
    }

    [Fact]
    public void A_single_record_is_one_session_and_not_its_charging_periods()
    {
        var read = Read("ocpi_one_cdr.json", "");

        Assert.Equal((DataKind.Sessions, 23.92, "2026-03-16T15:40:00Z"), (read.File.Kind, read.EnergyKwh, read.End));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("fluvius_day_night.csv", "where: {Register: Offtake Night}", "[Offtake Night, Offtake Day]")]
    [InlineData("two_tariff_columns.csv", "column: levering_laag", "[levering_laag, levering_normaal]")]
    public void One_register_of_two_is_said_to_be_a_part(string name, string keys, string advice) =>
        Assert.Contains(advice, Read(name, keys).Warning("only one register").Fix);

    internal static string PathOf(string name) => Repository.Case($"files/{name}");

    private static Inspected Read(string name, string keys) => Inspected.OfPath(PathOf(name), keys);
}
