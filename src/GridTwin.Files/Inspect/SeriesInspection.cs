namespace GridTwin.Files;

internal static class SeriesInspection
{
    // More rows than this share, that give a time a second value, are another series and no slip.
    private const double MostClashes = 0.02;

    private static readonly string[] AppliedLater = ["scale", "offset", "fill_gaps", "fill_with"];

    public static Inspection Of(DataRequest request, IReadOnlyList<PhysicalDimension> wanted)
    {
        var file = request.Read(section =>
        {
            foreach (var key in AppliedLater)
                section.Optional(key);
            return SeriesFile.Prepare(section, request.Context, wanted);
        });
        var (table, times, pieces) = (file.Table, file.Times, new IntervalSeries(file, Duration.FromHours(1)));
        var header = table.Header[file.Column];
        List<double> values = [.. file.Readings.Select(reading => reading.Value).OfType<double>()];
        if (values.Count == 0 || pieces.All.Count == 0)
        {
            throw new InputException(
                table.At(table.Header),
                $"The column {Spelling.Quote(header)} has no values.",
                $"Choose another with {file.Format.HowToState("column", "NAME")}."
            );
        }

        WarnOfClashes(file, pieces, request);
        if (times is not null)
        {
            Inspector.WarnOfSwappedDates(file.Format, table, times, request);
        }
        else if (request.Keys.Find("every") is null)
        {
            request.Warn(
                table.At(table.Rows[0]),
                $"The file has no times, so how far apart its values are {Inspector.CannotBeTold}. A twin takes one value a step, from the start of its run.",
                "every",
                "1h",
                " if they are not one a step"
            );
        }

        if (file.Unit is null)
        {
            request.Warn(
                table.At(table.Header),
                $"The unit {Inspector.CannotBeTold}. A twin takes the values as kW, or as prices per kWh.",
                "unit",
                "kW",
                ", or whichever it is"
            );
        }

        if (
            file is { IsCumulative: false, Unit.IsPerInterval: true }
            && values.Count > 20
            && values[^1] > values[0]
            && values.Zip(values.Skip(1)).All(pair => pair.Second >= pair.First)
        )
        {
            request.Warn(
                table.At(table.Header),
                "The values never fall, like the readings of a meter's register.",
                "cumulative",
                "true",
                " if they are"
            );
        }

        List<Interval> gaps = [.. pieces.Gaps.Select(gap => new Interval(gap.Before.End, gap.After.Start))];
        var isPower = file.Dimension == PhysicalDimension.Power && file.Unit is not null;
        Node? timeKey = times?.Names switch
        {
            null => null,
            [var only] => ScalarNode.Of(only),
            var names => new ListNode(default, [.. names.Select(ScalarNode.Of)]),
        };
        var keys = request.KeysWith(
            ("column", table.Header.Line > 0 && table.Header.Cells.Length > 1 ? ScalarNode.Of(header) : null),
            ("time_column", table.TimeColumns().Count > 1 ? timeKey : null),
            ("unit", file.Unit is null ? null : ScalarNode.Of(file.Unit.Name)),
            ("stamps", file.StampsEnd ? ScalarNode.Of("end") : null)
        );
        var isTimed = times is not null || request.Keys.Find("start") is not null;
        return new(
            DataKind.Series,
            table.Rows.Count,
            values.Count,
            isTimed ? new(pieces.All[0].Start, pieces.All[^1].End) : null,
            KeyOf(file),
            keys
        )
        {
            Source = MarketFormat.Of(table)?.Name,
            Zone = times is null ? file.Format.Zone : Inspector.ZoneOf(times, table, request),
            Unit = file.Unit,
            Every = isTimed ? pieces.All.CountBy(piece => piece.Width).MaxBy(width => width.Value).Key : null,
            Columns = times is null
                ? [("values", header)]
                : [("time", string.Join(" + ", times.Names)), ("values", header)],
            Figures =
            [
                ("mean", values.Average()),
                ("min", values.Min()),
                ("max", values.Max()),
                ("sum", values.Sum()),
                .. isPower && isTimed ? PowerFigures(pieces, file.Unit ?? Unit.Native) : [],
            ],
            Skipped = Inspection.ByReason(
                file.Readings.Concat(file.Skipped)
                    .Where(reading => reading.Value is null)
                    .Select(reading => ("no value", reading.Row))
                    .Concat(
                        file.Skipped.Where(reading => reading.Value is not null)
                            .Select(reading => ("a time that the clocks skip", reading.Row))
                    )
            ),
            Gaps = gaps,
            Shape = [.. pieces.All.Select(piece => piece.Value)],
        };
    }

    private static (string, double)[] PowerFigures(IntervalSeries pieces, Unit unit) =>
        [
            ("energy_kwh", pieces.All.Sum(piece => unit.Convert(piece.Value, piece.Width) * piece.Width.TotalHours)),
            ("peak_kw", pieces.All.Max(piece => unit.Convert(piece.Value, piece.Width))),
        ];

    private static string KeyOf(SeriesFile file) =>
        file.Unit is null
            ? "power_kw"
            : Array.Find(
                ["buy_price", "power_kw", Weather.IrradianceKey, Weather.WindKey, Weather.TemperatureKey],
                key => PhysicalDimension.OfKey(key) == file.Dimension
            ) ?? "power_kw";

    private static void WarnOfClashes(SeriesFile file, IntervalSeries pieces, DataRequest request)
    {
        if (pieces.Clashes is not [var (kept, other), ..] clashes)
            return;
        var cause =
            $"{file.Times?.TextOf(other.Row)} has another value on line {kept.Row.Line}{(clashes.Count > 1 ? $", and so have {clashes.Count - 1} more rows" : "")}.";
        if (clashes.Count > Math.Max(4, MostClashes * file.Readings.Count))
        {
            throw new InputException(
                file.Table.At(other.Row),
                cause,
                SeriesColumns.HowToFilter(file.Table, kept.Row, other.Row, file.Format)
            );
        }

        request.Warn(
            file.Table.At(other.Row),
            cause,
            "zone",
            "Area/City",
            " if the clocks went back then. If not, remove one"
        );
    }
}
