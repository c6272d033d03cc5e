namespace GridTwin.Files;

/// <summary>Inspects a weather file: its format, place, period, gaps and totals.</summary>
internal static class WeatherInspection
{
    private const double WhPerKwh = 1000;

    public static Inspection Of(DataRequest request)
    {
        foreach (var key in request.Keys.Entries.Skip(1))
        {
            request.Context.Problems.Warn(
                key.Place,
                "This setting is ignored, because a weather file describes its own format.",
                "Leave it out, or add --column to read one column as a series."
            );
        }

        var file = WeatherFormats.Read(request.Context.Open(request.File));
        var skipped = SkippedRows(file);
        var usableRows = file.Rows.Count - skipped.Count;
        var starts = SortedStarts(file);
        var period = new Interval(starts[0], starts[^1] + file.Step);
        var twinKeys = new MapNode(place: default, [request.Keys.Entries[0]]);
        return new Inspection(DataKind.Weather, file.Rows.Count, usableRows, period, "weather", twinKeys)
        {
            Source = file.FormatName,
            IsTypical = file.IsTypical,
            Zone = DateTimeZone.ForOffset(file.Offset),
            Every = file.Step,
            Columns = [.. Columns(file)],
            Figures = [.. Figures(file)],
            Skipped = Inspection.ByReason(skipped.Select(skip => (skip.Reason, skip.Row.Line))),
            Gaps = [.. Gaps(starts, file.Step)],
            PlotValues = ValuesToPlot(file),
        };
    }

    /// <summary>The columns in which a twin needs a value in every row. The diffuse part is optional.</summary>
    private static WeatherColumn[] MainColumns(WeatherFile file)
    {
        WeatherColumn?[] columns = [file.Irradiance, file.Temperature, file.Wind];
        return [.. columns.OfType<WeatherColumn>()];
    }

    private static List<double> Values(WeatherFile file, WeatherColumn? column) =>
        [.. file.Rows.Select(row => column?.TryRead(row.Row)).OfType<double>()];

    private static List<double> ValuesToPlot(WeatherFile file) =>
        MainColumns(file).Select(column => Values(file, column)).FirstOrDefault(values => values.Count > 0) ?? [];

    private static List<(string Reason, TableRow Row)> SkippedRows(WeatherFile file)
    {
        var columns = MainColumns(file);
        var skipped = new List<(string Reason, TableRow Row)>();
        foreach (var (_, row) in file.Rows)
        {
            if (Array.Find(columns, column => column.TryRead(row) is null) is { } invalid)
                skipped.Add(($"a missing or impossible {invalid.Name}", row));
        }

        return skipped;
    }

    private static List<Instant> SortedStarts(WeatherFile file)
    {
        var starts = file.Rows.Select(row => row.Start);
        if (file.IsTypical)
        {
            // The months of a typical year come from several years, and are shown in one that has no leap day.
            var firstYear = file.Rows[0].Start.Year;
            var shownYear = DateTime.IsLeapYear(firstYear) ? firstYear + 1 : firstYear;
            starts = starts.Select(start => start.PlusYears(shownYear - start.Year));
        }

        return [.. starts.Select(start => start.WithOffset(file.Offset).ToInstant()).Order()];
    }

    private static IEnumerable<Interval> Gaps(List<Instant> starts, Duration step)
    {
        foreach (var (start, nextStart) in starts.Zip(starts.Skip(1)))
        {
            if (nextStart - start > step)
                yield return new Interval(start + step, nextStart);
        }
    }

    private static IEnumerable<(string Role, string Name)> Columns(WeatherFile file)
    {
        (string Role, WeatherColumn? Column)[] roles =
        [
            (Weather.IrradianceKey, file.Irradiance),
            ("diffuse_w_m2", file.Diffuse),
            (Weather.TemperatureKey, file.Temperature),
            (Weather.WindKey, file.Wind),
        ];
        foreach (var (role, column) in roles)
        {
            if (column is not null)
                yield return (role, $"field {column.Index + 1}");
        }
    }

    private static IEnumerable<(string Key, double Value)> Figures(WeatherFile file)
    {
        var irradiance = Values(file, file.Irradiance);
        if (irradiance.Count > 0)
        {
            yield return ("ghi_kwh_per_m2", irradiance.Sum() * file.Step.TotalHours / WhPerKwh);
            yield return ("peak_w_m2", irradiance.Max());
        }

        var temperature = Values(file, file.Temperature);
        if (temperature.Count > 0)
            yield return ("mean_temperature_c", temperature.Average());

        var wind = Values(file, file.Wind);
        if (wind.Count > 0)
            yield return ("mean_wind_m_s", wind.Average());

        if (file.Location is { } location)
        {
            yield return ("latitude", location.Latitude);
            yield return ("longitude", location.Longitude);
        }
    }
}
