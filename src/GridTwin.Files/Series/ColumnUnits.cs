using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>What a table tells of the unit of one column of values, and whether that column holds prices.</summary>
internal sealed partial class ColumnUnits
{
    private const int MaxTitleLength = 199;

    private readonly Table _table;

    public ColumnUnits(Table table, int column)
    {
        _table = table;
        Column = column;
        UnitColumn = FindUnitColumn();
        OfRows = UnitColumn is { } unitColumn ? FirstTwoIn(unitColumn) : [];
    }

    public int Column { get; }

    /// <summary>The column of units for the values: the only one, or else the next to their right.</summary>
    public int? UnitColumn { get; }

    /// <summary>The first two units that <see cref="UnitColumn"/> gives to the values.</summary>
    public IReadOnlyList<string> OfRows { get; }

    /// <summary>Whether the column's unit, cells or name show that it holds money.</summary>
    public bool HoldsPrices =>
        UnitOf(PhysicalDimension.Price) is { IsAmbiguous: false }
        || HoldsAmounts(_table, Column)
        || PriceHeader().IsMatch(_table.Header[Column]);

    public static bool HoldsAmounts(Table table, int column) =>
        table.MostCellsMatch(column, cell => NumberColumn.CurrencyIn(cell) is not null);

    public static string? CurrencyInTitles(Table table) =>
        table
            .Titles.Where(title => CurrencyHeader().IsMatch(title[0]))
            .Select(title => Currencies.Find(title[1]))
            .FirstOrDefault();

    /// <summary>The unit that the publisher, the header, a column of units or a title gives, in that order.</summary>
    public Unit? UnitOf(PhysicalDimension dimension)
    {
        if (_table.Market?.UnitOf(_table, Column) is { } marketUnit)
            return dimension.Parse(marketUnit);
        if (dimension.InHeader(_table.Header[Column]) is { } inHeader)
            return inHeader;
        return OfRows is [var only] ? dimension.Parse(only) : InTitles(dimension);
    }

    /// <summary>The currency that the cells, a column of currencies or a title gives.</summary>
    public string? FindCurrency()
    {
        var rows = _table.Rows;
        if (HoldsAmounts(_table, Column))
            return rows.SampleOf(Column).Select(NumberColumn.CurrencyIn).First(currency => currency is not null);
        if (_table.Columns(other => CurrencyHeader().IsMatch(_table.Header[other])) is [var currencyColumn])
            return rows.SampleOf(currencyColumn).Distinct().ToList() is [var only] ? Currencies.Find(only) : null;
        return CurrencyInTitles(_table);
    }

    private int? FindUnitColumn()
    {
        var unitColumns = _table.Columns(other => UnitHeader().IsMatch(_table.Header[other]));
        if (unitColumns is [var only])
            return only;
        return unitColumns.Contains(Column + 1) ? Column + 1 : null;
    }

    private List<string> FirstTwoIn(int unitColumn)
    {
        var valued = _table.Rows.Where(row => !NumberColumn.IsMissing(row.Utf8(Column)));
        var units = valued.Select(row => row[unitColumn]).Where(unit => !NumberColumn.IsMissing(unit));
        return [.. units.Distinct(StringComparer.OrdinalIgnoreCase).Take(2)];
    }

    private Unit? InTitles(PhysicalDimension dimension)
    {
        var cells = _table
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
