using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Finds the unit of a column of values, and whether it holds prices.</summary>
internal static partial class SeriesUnits
{
    private const int MaxTitleLength = 199;

    /// <summary>The unit that the publisher, the header, a column of units or a title gives, in that order.</summary>
    public static Unit? Of(Table table, int column, PhysicalDimension dimension)
    {
        if (MarketFormat.Of(table)?.UnitOf(table, column) is { } marketUnit)
            return dimension.Parse(marketUnit);
        if (dimension.InHeader(table.Header[column]) is { } inHeader)
            return inHeader;
        return InOwnColumn(table, column) is [var only] ? dimension.Parse(only) : InTitles(table, dimension);
    }

    /// <summary>
    /// The column of units that belongs to a column of values: the next to its right, or else the only one.
    /// </summary>
    public static int? UnitColumn(Table table, int column)
    {
        var unitColumns = table.Columns(other => UnitHeader().IsMatch(table.Header[other]));
        if (unitColumns is [var only])
            return only;
        return unitColumns.Contains(column + 1) ? column + 1 : null;
    }

    /// <summary>The first two units that a column of units gives to the values.</summary>
    public static List<string> InOwnColumn(Table table, int column)
    {
        if (UnitColumn(table, column) is not { } unitColumn)
            return [];

        var valued = table.Rows.Where(row => !NumberColumn.IsMissing(row.Utf8(column)));
        var units = valued.Select(row => row[unitColumn]).Where(unit => !NumberColumn.IsMissing(unit));
        return [.. units.Distinct(StringComparer.OrdinalIgnoreCase).Take(2)];
    }

    /// <summary>The currency that the cells, a column of currencies or a title gives.</summary>
    public static string? CurrencyOf(Table table, int column)
    {
        if (HoldsAmounts(table, column))
            return table.Rows.SampleOf(column).Select(NumberColumn.CurrencyIn).First(currency => currency is not null);
        if (table.Columns(other => CurrencyHeader().IsMatch(table.Header[other])) is [var currencyColumn])
            return table.Rows.SampleOf(currencyColumn).Distinct().ToList() is [var only] ? Currencies.Find(only) : null;
        return CurrencyInTitles(table);
    }

    public static string? CurrencyInTitles(Table table) =>
        table
            .Titles.Where(title => CurrencyHeader().IsMatch(title[0]))
            .Select(title => Currencies.Find(title[1]))
            .FirstOrDefault();

    public static bool HoldsAmounts(Table table, int column) =>
        table.MostCellsMatch(column, cell => NumberColumn.CurrencyIn(cell) is not null);

    /// <summary>Whether a column's unit, cells or name show that it holds money.</summary>
    public static bool HoldsPrices(Table table, int column) =>
        Of(table, column, PhysicalDimension.Price) is { IsAmbiguous: false }
        || HoldsAmounts(table, column)
        || PriceHeader().IsMatch(table.Header[column]);

    private static Unit? InTitles(Table table, PhysicalDimension dimension)
    {
        var cells = table
            .Titles.SelectMany(title => title.Cells)
            .Where(cell => cell.Length is > 0 and <= MaxTitleLength);
        var units = cells.Select(dimension.InHeader).OfType<Unit>().Distinct().ToList();
        return units is [var only] ? only : null;
    }

    [GeneratedRegex(
        "^(units?|uom|unit of measure|einheit|eenheid|unit[eéà]|unidade?|enhe[td])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitHeader();

    [GeneratedRegex(
        "^(currency|währung|valuta|devise|moneda)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CurrencyHeader();

    [GeneratedRegex(
        "price|preis|prijs|precio|pre[çc]o|prezzo|(?<![a-z])(?:prix|pris|cena|hinta|lb?mp|rrp)(?![a-z])|spotpris",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PriceHeader();
}
