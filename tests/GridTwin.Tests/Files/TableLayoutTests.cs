using System.Globalization;
using System.IO.Compression;
using static GridTwin.Tests.Inspected;

namespace GridTwin.Tests;

/// <summary>Awkward delimited tables. Each figure is a sum that can be checked by eye.</summary>
public sealed class TableLayoutTests
{
    private const string Block = "Meter,7\nFrom,2026-01-05\ntime,kwh\n";

    [Theory]
    [InlineData(
        "time,kwh\n2026-01-05 00:00,1\n2026-01-05 01:00,2\n2026-01-05 02:00,4\nTotal,7\nMax,4\nPrinted by,Portal",
        ""
    )]
    [InlineData("time,kwh\nSumme,7\n2026-01-05 00:00,1\n2026-01-05 01:00,2\n2026-01-05 02:00,4", "")]
    [InlineData("time;kwh\r2026-01-05 00:00;1,0\r2026-01-05 01:00;2,0\r2026-01-05 02:00;4,0\r;7,0", "")]
    [InlineData(
        Block + "2026-01-05 00:00,1\n2026-01-05 01:00,2\n" + Block + "2026-01-05 01:00,2\n2026-01-05 02:00,4",
        ""
    )]
    [InlineData(Block + "2026-01-05 00:00,9\n" + Block + "2026-01-05 00:00,3\n2026-01-05 01:00,4", "block: 2")]
    [InlineData("time,e\nwhen,what\n2026-01-05 00:00,3\n2026-01-05 01:00,4", "header_line: 1, column: e, unit: kWh")]
    [InlineData("time,u,p\n,V,W\n2026-01-05 00:00,230,3000\n2026-01-05 01:00,231,4000", "")]
    [InlineData(
        "time,L1 kW,L2 kW,L3 kW\n2026-01-05 00:00,1,1,1\n2026-01-05 01:00,1,2,1",
        "column: [L1 kW, L2 kW, L3 kW]"
    )]
    [InlineData(
        "time,ph,kw\n2026-01-05 00:00,a,1\n2026-01-05 00:00,b,1\n2026-01-05 01:00,a,2\n2026-01-05 01:00,b,3",
        "where: {ph: [a, b]}"
    )]
    [InlineData("time,usage (kWh),cost\n2026-01-05 00:00,3,$0.90\n2026-01-05 01:00,4,$1.20", "")]
    [InlineData("when,kwh\n5 Jan 2026 00:00 to 5 Jan 2026 01:00,3\n5 Jan 2026 01:00 to 5 Jan 2026 02:00,4", "")]
    [InlineData("when,kwh\nMon Jan 05 2026 01:00:00 GMT+0100 (heure normale d’Europe centrale),7", "")]
    [InlineData(
        "date,start,end,kwh\n2026-01-05,2026-01-05 00:00,2026-01-05 01:00,3\n2026-01-05,2026-01-05 "
            + "01:00,2026-01-05 02:00,4",
        ""
    )]
    [InlineData("DateFrom,DateTo,usagekwh\n46027,46027.041667,3\n46027.041667,46027.083333,4", "")]
    [InlineData("1767571200,3\n1767574800,4", "unit: kWh")]
    public void Seven_kwh_from_midnight(string csv, string keys)
    {
        var read = Of(csv, keys);

        Assert.Equal((7, "2026-01-05T00:00:00Z"), (read.EnergyKwh, read.Start));
    }

    [Theory]
    [InlineData("€82.16", 82.16)]
    [InlineData("-€5", -5)]
    [InlineData("€ -5", -5)]
    [InlineData("1.082,16 €", 1082.16)]
    [InlineData("EUR 1,082.16", 1082.16)]
    public void An_amount_of_money_is_a_price(string cell, double value)
    {
        var file = Of($"time;value\n2026-01-05 00:00;{cell}").File;

        Assert.Equal((value, "buy_price", "EUR"), (file.Figure("mean"), file.Key, file.Currency));
    }

    [Theory]
    [InlineData(Block + "2026-01-05 00:00,9\n" + Block + "2026-01-05 00:00,3", "", "block: N")]
    [InlineData("time,kwh,kwh\n2026-01-05 00:00,1,2\n2026-01-05 01:00,2,1", "column: kwh", "'kwh #1', 'kwh #2'")]
    [InlineData("time,a (kW),b (W)\n2026-01-05 00:00,1,2", "column: [a, b]", "one unit")]
    [InlineData("time,v,unit\n2026-01-05 00:00,1,kWh\n2026-01-05 01:00,900,Wh", "unit: kWh", "where")]
    [InlineData("day,kwh,clock\n2026-01-05,1,00:00\n2026-01-05,2,01:00", "", "time_column: [day, clock]")]
    [InlineData("time,kw\n2026-01-05 00:00,1", "header_line: 9", "names the columns")]
    [InlineData("time,kw\n2026-01-05 00:00,1", "list: data", "Leave it out")]
    public void An_unclear_table_is_refused_with_the_way_out(string csv, string keys, string advice) =>
        Assert.Contains(advice, Refusal(csv, keys).Fix);

    [Fact]
    public void A_phase_that_misses_a_value_leaves_a_gap_and_no_low_sum()
    {
        var rows = Lines(0, 12, hour => $"{Text.Utc(At(hour))},1,{(hour == 5 ? null : 2)}");

        var read = Of("time,a kW,b kW\n" + rows, "column: [a kW, b kW]");

        Assert.Equal((33, new Interval(At(5), At(6))), (read.EnergyKwh, Assert.Single(read.File.Gaps)));
    }

    [Theory]
    [InlineData("{0:00}:00", 0)]
    [InlineData("{0:00}:00", 1)]
    [InlineData("{0}", 1)]
    [InlineData("{0}", 0)]
    [InlineData("HE{0:00}", 1)]
    [InlineData("Hour {0} (kWh)", 1)]
    public void A_day_in_each_row_is_unfolded_however_its_hours_are_named(string pattern, int first)
    {
        var names = Enumerable
            .Range(first, 24)
            .Select(hour => string.Format(CultureInfo.InvariantCulture, pattern, hour));
        var values = string.Join(',', Enumerable.Range(0, 24).Select(hour => hour == 2 ? 5 : 0));
        var csv = $"meter,date,{string.Join(',', names)},total\nm,2026-01-05,{values},5\nm,2026-01-06,{values},5\n";

        var site = TwinOf(Yaml("l: {type: load, power_kw: {file: s, unit: kWh}}", hours: 48), ("s", csv)).Expected;

        var powersKw = site.Profiles().Single().Value.Means(site.Time);
        Assert.Equal((5, 5, 10), (powersKw[2], powersKw[26], powersKw.Sum()));
    }

    [Fact]
    public void A_row_may_start_in_the_morning_and_run_past_midnight()
    {
        var names = Enumerable.Range(6, 24).Select(hour => $"{hour % 24:00}:00");

        var read = Of($"day,{string.Join(',', names)}\n2026-01-05,{string.Join(',', Enumerable.Repeat(1, 24))}");

        Assert.Equal(("2026-01-05T06:00:00Z", "2026-01-06T06:00:00Z"), (read.Start, read.End));
    }

    [Theory]
    [InlineData("2026-03-29", 23, "2026-03-28T23:00:00Z", "2026-03-29T22:00:00Z")]
    [InlineData("2026-10-25", 25, "2026-10-24T22:00:00Z", "2026-10-25T23:00:00Z")]
    public void Numbered_intervals_fill_a_day_on_which_the_clocks_change(
        string day,
        int hours,
        string start,
        string end
    )
    {
        var across =
            $"date,{string.Join(',', Enumerable.Range(1, 25))}\n{day},{string.Join(',', Enumerable.Repeat(2, hours))}";
        var down = "date,Settlement Period,value\n" + Lines(1, 2 * hours, period => $"{day},{period},1");

        Assert.All([across, down], csv =>
        {
            var read = Of(csv, "zone: Europe/Rome, unit: kWh");
            Assert.Equal(
                (2.0 * hours, 2, start, end),
                (read.EnergyKwh, read.File.Figure("peak_kw"), read.Start, read.End)
            );
            Assert.Empty(read.File.Gaps);
        });
    }

    [Fact]
    public void A_file_in_a_zip_archive_is_chosen_by_its_name()
    {
        using var folder = new Scratch();
        using (var archive = ZipFile.Open(folder["all.zip"], ZipArchiveMode.Create))
        {
            archive.CreateEntryFromFile(folder.Write("a", "time,kwh\n2026-01-05 00:00,1"), "gas.csv");
            archive.CreateEntryFromFile(folder.Write("b", "time,kwh\n2026-01-05 00:00,2"), "power.csv");
        }

        Assert.Equal(2, OfPath(folder["all.zip"], "sheet: power.csv").EnergyKwh);
        Assert.Contains(
            "'gas.csv', 'power.csv'",
            Assert.Throws<InputException>(() => OfPath(folder["all.zip"])).Problems[0].Fix
        );
    }

    [Fact]
    public void The_quick_parser_of_times_agrees_with_the_general_one()
    {
        string[] dates = ["2026-06-15", "2026/6/5", "15.06.2026", "6/15/2026", "15-06-2026", "15.06.26", "2026-06/15"];
        string[] times =
        [
            "",
            " 8:30",
            "T08:30:59",
            " 12:00:00 AM",
            " 12:05 PM",
            " 13:05 PM",
            "T24:00",
            " 08:30:00.125",
            " 8:60",
        ];
        string[] offsets = ["", "Z", "+01:00", " -0530", "+01", "+15:00", " CET"];
        var texts = dates.SelectMany(date => times.SelectMany(time => offsets.Select(offset => date + time + offset)));

        var quickOnes = texts.Where(text => NumericTimestamp.Parse(text) is not null).ToList();

        Assert.InRange(quickOnes.Count, 50, 200);
        Assert.All(quickOnes, text =>
            Assert.Equal(TimestampParser.ParseAnySpelling(text), NumericTimestamp.Parse(text))
        );
    }
}
