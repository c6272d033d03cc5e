using System.Globalization;
using GridTwin.Reporting;

namespace GridTwin.Tests;

public sealed class CsvNumberTests
{
    [Theory]
    [InlineData(0.0, "0")]
    [InlineData(-0.0000004, "0")]
    [InlineData(0.000001, "0.000001")]
    [InlineData(-0.05, "-0.05")]
    [InlineData(9.9999996, "10")]
    [InlineData(100.0, "100")]
    [InlineData(999_999_999.25, "999999999.25")]
    [InlineData(-3e12, "-3000000000000")]
    public void A_number_has_up_to_six_decimals_and_no_exponent(double value, string expected) =>
        Assert.Equal($"{expected}\n", Row(csv => csv.Number(value)));

    [Fact]
    public void Numbers_of_every_size_are_written_as_a_decimal_writes_them()
    {
        var random = new Random(1);
        for (var draw = 0; draw < 20_000; draw++)
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-7, 12));
            var expected = ((decimal)Math.Round(value, 6)).ToString(CultureInfo.InvariantCulture);
            Assert.Equal($"{expected}\n", Row(csv => csv.Number(value)));
        }
    }

    [Fact]
    public void A_row_may_be_long_and_end_in_empty_cells()
    {
        var name = new string('x', 5000);

        Assert.Equal($"{name},,,1,\n", Row(csv => csv.Text(name).Empty(cells: 2).Number(1).Number(null)));
    }

    private static string Row(Func<CsvFile, CsvFile> addCells)
    {
        using var text = new StringWriter();
        addCells(new CsvFile(text)).EndRow();
        return text.ToString();
    }
}
