namespace GridTwin.Files;

/// <summary>
/// Checks that the values of a series are all in one unit, and are the kind of quantity that is wanted.
/// </summary>
/// <param name="file">The series, with its unit.</param>
/// <param name="isStated">Whether the user gave that unit.</param>
/// <param name="profile">Where the series is named.</param>
internal sealed class UnitChecks(SeriesFile file, bool isStated, Field profile)
{
    private readonly Table _table = file.Table;

    /// <summary>Throws if the figures would surely be wrong, and gives warnings if they may be.</summary>
    public List<Problem?> Run()
    {
        RequireLikeColumns();
        return [.. file.ColumnUnits.Select(Check)];
    }

    private Problem? Check(ColumnUnits column)
    {
        if (column is { OfRows: [var one, var other], UnitColumn: { } unitColumn })
        {
            throw new InputException(
                _table.At(_table.Header),
                $"Some values are in {Spelling.Quote(one)} and some in {Spelling.Quote(other)}.",
                "Select the rows of one unit with "
                    + $"{file.Format.HowToState("where", $"{{{_table.NameOf(unitColumn)}: UNIT}}")}."
            );
        }

        if (column.OfRows is [var only] && file.Unit is { } unit && isStated && Contradicts(only, unit))
        {
            return Warning(
                $"The file gives its unit as {Spelling.Quote(only)}, but it is read in {unit.Name}.",
                "Leave out the unit, or choose other rows."
            );
        }
        return file.Dimension != PhysicalDimension.Price && column.HoldsPrices ? PricesAsOtherQuantity(column) : null;
    }

    private bool Contradicts(string inFile, Unit stated) =>
        file.Dimension.Parse(inFile) is { } unit
            ? (unit.Factor, unit.IsPerInterval) != (stated.Factor, stated.IsPerInterval)
            : _table.Standard is not null;

    private void RequireLikeColumns()
    {
        var units = file
            .ColumnUnits.Select(column => column.UnitOf(file.Dimension)?.Name)
            .OfType<string>()
            .Distinct()
            .ToList();
        if (units.Count > 1)
        {
            throw new InputException(
                profile.Place,
                $"The columns to add up have different units: {string.Join(", ", units)}.",
                "Name columns of one unit, or add up a profile for each with 'sum'."
            );
        }
    }

    private Problem? PricesAsOtherQuantity(ColumnUnits column)
    {
        const string Fix = "Name another column, or use this one as a price.";
        var header = Spelling.Quote(_table.Header[column.Column]);
        var priceUnit = column.UnitOf(PhysicalDimension.Price);
        if (priceUnit is { IsAmbiguous: false } && !isStated)
        {
            throw new InputException(
                profile.Place,
                $"The column {header} of {_table.File.Name} holds prices, in {priceUnit.Name}.",
                Fix
            );
        }
        return Warning($"The column {header} seems to hold prices, but is not read as such.", Fix);
    }

    private Problem Warning(string cause, string fix) => new(_table.At(_table.Header), cause, fix, IsWarning: true);
}
