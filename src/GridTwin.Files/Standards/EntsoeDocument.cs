namespace GridTwin.Files;

/// <summary>
/// Reads the XML of the ENTSO-E Transparency Platform: prices, load or generation. Each period has a start, a
/// resolution and points that are numbered from 1.
/// </summary>
internal sealed class EntsoeDocument
{
    // Under this curve type, a point is left out where it repeats the one before it.
    private const string VariableSizedBlocks = "A03";

    // Each label, and the elements of a series that may give it.
    private static readonly (string Label, string[] Elements)[] Labels =
    [
        ("resolution", ["resolution"]),
        ("sequence", ["classificationSequence_AttributeInstanceComponent.position"]),
        ("contract", ["contract_MarketAgreement.type"]),
        ("in_domain", ["in_Domain.mRID", "inBiddingZone_Domain.mRID"]),
        ("out_domain", ["out_Domain.mRID", "outBiddingZone_Domain.mRID"]),
        ("business_type", ["businessType"]),
        ("psr_type", ["psrType"]),
        ("category", ["imbalance_Price.category"]),
    ];

    private readonly TextFile _file;
    private readonly IntervalTable _table;
    private readonly Dictionary<string, string> _series = [];
    private readonly List<Point> _points = [];
    private Point _point;

    private EntsoeDocument(TextFile file)
    {
        _file = file;
        _table = new IntervalTable(file, "ENTSO-E", [.. Labels.Select(each => each.Label)]);
    }

    public static Table Read(TextFile file)
    {
        var document = new EntsoeDocument(file);
        foreach (var element in XmlTable.Elements(file))
            document.Take(element);
        return document._table.ToTable();
    }

    private static string NameOfUnit(string code) =>
        code.ToUpperInvariant() switch
        {
            "MAW" => "MW",
            "KWT" => "kW",
            "MWH" => "MWh",
            "KWH" => "kWh",
            _ => code,
        };

    private void Take(XmlElementEnd element)
    {
        switch (element)
        {
            case { Name: "position", Parent: "Point" }:
                _point = _point with { Position = SplitTimestamps.ParseCount(element.Text) ?? 0 };
                break;
            case { Name: "price.amount" or "imbalance_Price.amount" or "quantity", Parent: "Point" }:
                _point = _point with { Value = element.Text, IsPrice = element.Name != "quantity" };
                break;
            case { Name: "Point" }:
                _points.Add(_point with { Line = element.Line });
                _point = default;
                break;
            case { Name: "Period" }:
                AddPeriod(element.Line);
                _points.Clear();
                break;
            case { Name: "TimeSeries" }:
                _series.Clear();
                break;
            case { Name: "Acknowledgement_MarketDocument" }:
                throw new InputException(
                    _file.At(element.Line),
                    $"ENTSO-E sent no data, but this answer: {Spelling.Quote(Fact("text"))}.",
                    "Check the area and the period that were asked for, and download it again."
                );
            default:
                _series[element.Name] = element.Text;
                break;
        }
    }

    private void AddPeriod(int line)
    {
        var start = ReadInstant("start", line);
        var resolution = ReadResolution(line);
        var positionCount = (ReadInstant("end", line) - start) / resolution;
        var holdsUntilNext = Fact("curveType") == VariableSizedBlocks;
        string[] unitAndLabels = [Unit(), .. Labels.Select(each => Fact(each.Elements))];

        var points = _points.OrderBy(point => point.Position).ToList();
        foreach (var (index, point) in points.Index())
        {
            if (point.Position < 1 || point.Position > positionCount || point.Value is null)
                throw _table.Invalid(point.Line, "The point has no value, or no position within its period.");

            var nextPosition = index + 1 < points.Count ? points[index + 1].Position : positionCount + 1;
            var lastPosition = holdsUntilNext ? Math.Max(point.Position, nextPosition - 1) : point.Position;
            for (var position = point.Position; position <= lastPosition; position++)
                _table.Add(point.Line, start + (resolution * (position - 1)), resolution, point.Value, unitAndLabels);
        }
    }

    private string Unit() =>
        _points.Exists(point => point.IsPrice)
            ? $"{Fact("currency_Unit.name")}/{NameOfUnit(Fact("price_Measure_Unit.name"))}"
            : NameOfUnit(Fact("quantity_Measure_Unit.name"));

    /// <summary>The text of the first of these elements that the series has.</summary>
    private string Fact(params string[] elements) =>
        elements.Select(name => _series.GetValueOrDefault(name)).FirstOrDefault(text => text is not null) ?? "";

    private Instant ReadInstant(string element, int line)
    {
        var written = WrittenTimestamp.Parse(Fact(element));
        if (written?.ToLocal(DateOrder.YearFirst) is not { } local || written.Value.Offset is not { } offset)
            throw _table.Invalid(line, $"The period has no {element} such as 2026-06-15T22:00Z.");
        return local.WithOffset(offset).ToInstant();
    }

    /// <summary>The length of a day or a month would depend on a time zone that the document does not give.</summary>
    private Duration ReadResolution(int line)
    {
        var text = Fact("resolution");
        var count = text is ['P', 'T', .., 'M' or 'H'] ? SplitTimestamps.ParseCount(text[2..^1]) : null;
        if (count is > 0 and <= NodaConstants.MinutesPerDay)
            return text.EndsWith('H') ? Duration.FromHours(count.Value) : Duration.FromMinutes(count.Value);

        throw new InputException(
            _file.At(line),
            $"The period's resolution is {Spelling.Quote(text)}, and not one in minutes or hours.",
            "Download data with a resolution such as PT15M or PT60M."
        );
    }

    private readonly record struct Point(int Position, string? Value, bool IsPrice, int Line);
}
