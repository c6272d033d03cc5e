namespace GridTwin.Files;

/// <summary>A series as its file has it: which columns, which unit, and the instant and value of each row.</summary>
/// <param name="Table">The rows that match <c>where</c>.</param>
/// <param name="Format">The conventions that the user or the publisher gives.</param>
/// <param name="Times">Null for a file without times.</param>
/// <param name="Columns">The columns of values, which are added up.</param>
internal sealed record SeriesFile(Table Table, TableFormat Format, TimeColumn? Times, int[] Columns)
{
    public required PhysicalDimension Dimension { get; init; }

    /// <summary>What the file tells of the unit of each of <see cref="Columns"/>.</summary>
    public required IReadOnlyList<ColumnUnits> ColumnUnits { get; init; }

    public bool HoldsPrices => ColumnUnits[0].HoldsPrices;

    /// <summary>Null if neither the twin nor the file gives one.</summary>
    public Unit? Unit { get; init; }

    /// <summary>The currency of prices, if the unit or the file gives one.</summary>
    public string? Currency { get; init; }

    /// <summary>Whether a row's time marks the end of its interval, and not the start.</summary>
    public bool TimesMarkEnd { get; init; }

    /// <summary>Whether the values are the readings of a meter's register.</summary>
    public bool IsCumulative { get; init; }

    public SeriesReadings Readings { get; init; } = new();

    /// <summary>For a file without times, how long each value holds.</summary>
    public Duration? Every { get; init; }

    /// <summary>Warnings about what was inferred from the values, and what could also be read in another way.</summary>
    public IReadOnlyList<Problem> Notes { get; init; } = [];

    /// <summary>A warning that the values may be a register's, although they are not read as such.</summary>
    public Problem? RegisterDoubt { get; init; }

    /// <summary>Reads the keys at once, and the file only when the result is called.</summary>
    /// <param name="section">The <c>{file, column, …}</c> form of a profile.</param>
    /// <param name="context">The context of the twin.</param>
    /// <param name="wanted">What the series may measure, the likeliest first.</param>
    public static Func<SeriesFile> Prepare(
        Section section,
        ReadContext context,
        params IReadOnlyList<PhysicalDimension> wanted
    )
    {
        var keys = new SeriesKeys(section, context, wanted);
        return () =>
        {
            var table = context.OpenTable(keys.Source.File, keys.Source.Choice);
            var format = table.Market?.ApplyTo(keys.Source.Format) ?? keys.Source.Format;
            var whole = DayRows.Unfold(table, format, namesColumn: keys.NamesColumnIn(table));
            var file = FindColumns(keys.Source.Filter(whole), format, keys, section.Self, wanted)
                .WithUnit(keys, section.Self, wanted)
                .WithReadings(keys, section, context);
            return file.WithNotes([.. SeriesParts.LeftOut(file, whole, keys.Source.Where)]);
        };
    }

    /// <summary>The twin's keys come first, and the file fills in the rest.</summary>
    private static SeriesFile FindColumns(
        Table table,
        TableFormat format,
        SeriesKeys keys,
        Field profile,
        IReadOnlyList<PhysicalDimension> wanted
    )
    {
        // With an interval, the user says that numbers which look like times are not meant as such.
        var isUntimed =
            keys.Every is not null && table.TimeColumns().Count == 0 && SplitTimestamps.FindParts(table) is null;
        var timeColumns = keys.TimeColumnsIn(table)
            ?? (isUntimed ? null : SeriesColumns.FindTimes(table, format, profile, keys.TimesMarkEnd ?? false));
        var times = timeColumns is null ? null : new TimeColumn(table, timeColumns, format);
        var columns = keys.ValueColumnsIn(table) ?? [SeriesColumns.FindValues(table, format, times, profile, wanted)];
        return new SeriesFile(table, format, times, columns)
        {
            Dimension = wanted[0],
            ColumnUnits = [.. columns.Select(column => new ColumnUnits(table, column))],
        };
    }

    private SeriesFile WithUnit(SeriesKeys keys, Field profile, IReadOnlyList<PhysicalDimension> wanted)
    {
        Unit? UnitInFile(PhysicalDimension dimension) =>
            ColumnUnits.Select(column => column.UnitOf(dimension)).FirstOrDefault(unit => unit is not null);
        bool Fits(PhysicalDimension dimension) =>
            dimension == PhysicalDimension.Price
                ? HoldsPrices
                : !HoldsPrices && UnitInFile(dimension) is { IsAmbiguous: false };

        var dimension = keys.Dimension ?? wanted.FirstOrDefault(Fits) ?? wanted[0];
        var unit = keys.Unit ?? UnitInFile(dimension);
        var currency = dimension == PhysicalDimension.Price ? unit?.Currency ?? ColumnUnits[0].FindCurrency() : null;
        var file = this with { Dimension = dimension, Unit = unit, Currency = currency };
        return file.WithNotes(new UnitChecks(file, isStated: keys.Unit is not null, profile).Run());
    }

    public SeriesFile WithNotes(params IEnumerable<Problem?> notes) =>
        this with
        {
            Notes = [.. Notes, .. notes.OfType<Problem>()],
        };

    private SeriesFile WithReadings(SeriesKeys keys, Section section, ReadContext context)
    {
        if (Times is not { } times)
            return UntimedReadings.Read(this, keys, section.Self, context);
        if (keys.Every is not null || keys.Start is not null)
            section.Forbid("a file that has times", "every", "start");

        var (timesMarkEnd, endsNote) = keys.TimesMarkEnd is { } stated
            ? (stated, null)
            : IntervalEnds.Detect(Table, times, Format);
        var isCumulative = keys.IsCumulative ?? false;
        var file = this with { TimesMarkEnd = timesMarkEnd && !isCumulative, IsCumulative = isCumulative };
        file = file with { Readings = SeriesReadings.Read(file, times, keys.Source, context.Problems) };
        if (keys.IsCumulative is null)
            file = MeterRegister.Check(file);
        return file.WithNotes(file.IsCumulative ? null : endsNote, times.OverruledUtc());
    }
}
