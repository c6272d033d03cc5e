namespace GridTwin.Files;

/// <summary>What the <c>{file, column, …}</c> form of a profile states. Whatever it leaves out is null.</summary>
internal sealed class SeriesKeys
{
    // Year, month, day, hour, minute and second.
    private const int MaxTimeColumns = 6;

    private readonly Field? _columnField;
    private readonly List<string> _columnNames;
    private readonly Field? _timeField;
    private readonly List<string> _timeNames;

    public SeriesKeys(Section section, ReadContext context, IReadOnlyList<PhysicalDimension> wanted)
    {
        Source = DataFile.Read(section, context);
        _columnField = section.Optional("column");
        _columnNames = _columnField?.AsTextOrList() ?? [];
        _timeField = section.Optional("time_column");
        _timeNames = _timeField?.AsTextOrList() ?? [];

        var unitField = section.Optional("unit");
        if (unitField?.AsText() is { } unitText)
        {
            var match = wanted.FirstOrDefault(dimension => dimension.Parse(unitText) is { IsAmbiguous: false });
            Dimension = match ?? wanted[0];
            Unit = Dimension.Read(unitField);
        }

        TimesMarkEnd = section.Optional("stamps")?.AsChoice<bool?>(("start", false), ("end", true));
        Every = section.Optional("every")?.AsDuration(mayBeZero: false);
        Start = section.Optional("start")?.AsInstant(Source.Format.Zone ?? context.Zone);
        IsCumulative = section.Optional("cumulative")?.AsBool();
    }

    public DataFile Source { get; }

    public PhysicalDimension? Dimension { get; }

    public Unit? Unit { get; }

    public bool? TimesMarkEnd { get; }

    public Duration? Every { get; }

    public Instant? Start { get; }

    public bool? IsCumulative { get; }

    public bool NamesColumnIn(Table table) => _columnNames.Exists(name => table.Find(name) is not null);

    public int[]? ValueColumnsIn(Table table) =>
        _columnField is null
            ? null
            : [.. _columnNames.Select(name => table.Column(name, _columnField.Place)).Distinct()];

    public int[]? TimeColumnsIn(Table table)
    {
        if (_timeField is null)
            return null;
        return [.. _timeNames.Take(MaxTimeColumns).Select(name => table.Column(name, _timeField.Place))];
    }
}
