using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Tells EPW, TMY3, PVGIS, NSRDB and Open-Meteo files apart by their first rows, and finds what each keeps where.</summary>
internal sealed partial class WeatherFormats
{
    public const string Names = "EPW, TMY3, PVGIS, NSRDB or Open-Meteo";

    private const int PreambleRows = 60;

    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly TextFile _file;
    private readonly List<TableRow> _rows;

    // Quotes in a header's free text need not pair up.
    private WeatherFormats(TextFile file) =>
        (_file, _rows) = (
            file,
            Table
                .Split(
                    IsEpw().IsMatch(Start(file))
                        ? file with
                        {
                            Content = file.Content.Replace("\"", "", StringComparison.Ordinal),
                        }
                        : file
                )
                .Rows
        );

    public static bool IsWeather(TextFile file) =>
        IsEpw().IsMatch(Start(file)) || IsOtherWeather().IsMatch(Start(file));

    public static WeatherFile Read(TextFile file)
    {
        var formats = new WeatherFormats(file);
        var read = formats.Epw()
            ?? formats.Tmy3()
            ?? formats.Pvgis()
            ?? formats.Nsrdb()
            ?? formats.OpenMeteo()
            ?? throw new InputException(
                file.At(1),
                $"This is not a weather file of a known kind: {Names}.",
                "Use one of those, or give irradiance_w_m2, temperature_c and wind_m_s as profiles with {file, column}."
            );
        return read.Rows.Count > 0
            ? read
            : throw new InputException(
                file.At(1),
                "The weather file has no rows of data.",
                "Check that it was downloaded whole."
            );
    }

    private static ReadOnlySpan<char> Start(TextFile file) =>
        file.Content.AsSpan(0, Math.Min(file.Content.Length, 8000));

    private static int? ColumnOf(TableRow header, params string[] names) =>
        names
            .Select(name =>
                Array.FindIndex(header.Cells, cell =>
                    Table.WithoutUnit(cell).Equals(name, StringComparison.OrdinalIgnoreCase)
                    || cell.Equals(name, StringComparison.OrdinalIgnoreCase)
                )
            )
            .Where(index => index >= 0)
            .Cast<int?>()
            .FirstOrDefault();

    private static (double, double)? Place(double? latitude, double? longitude) =>
        latitude is >= -90 and <= 90 && longitude is >= -180 and <= 360 ? (latitude.Value, longitude.Value) : null;

    private static bool MixesYears(List<(LocalDateTime Start, TableRow Row)> rows) =>
        rows.Zip(rows.Skip(1))
            .Any(pair => pair.First.Start.Year != pair.Second.Start.Year && pair.First.Start.Month != 12);

    private TableRow? Header(Func<TableRow, bool> test) => _rows.Take(PreambleRows).FirstOrDefault(test);

    private IEnumerable<TableRow> Below(TableRow header) => _rows.Where(row => row.Line > header.Line);

    /// <summary>A value of the two rows at the top, where one holds names and the next their values.</summary>
    private double? Meta(params string[] names) =>
        Header(row => ColumnOf(row, names) is not null) is { } row && ColumnOf(row, names) is { } column
            ? WeatherFile.TryNumber(Below(row).FirstOrDefault()?[column] ?? "")
            : null;

    private double Number(TableRow row, int column, string name, double min, double max) =>
        new WeatherColumn(column, name, min, max, Unit.Native).Read(row, _file);

    private Offset OffsetOf(double? hours, TableRow at) =>
        hours is >= -12 and <= 14
            ? Offset.FromSeconds((int)Math.Round(hours.Value * 3600))
            : throw new InputException(
                _file.At(at.Line),
                "The file's time zone is missing or impossible.",
                "Check the first lines of the file."
            );

    private List<(LocalDateTime Start, TableRow Row)> Timed(
        TableRow header,
        IEnumerable<TableRow> data,
        int[] columns,
        DateOrder? order = null
    )
    {
        var (table, problems) = (new Table(_file, ',', header, [.. data]), new ProblemList());
        var times = new TimeColumn(
            table,
            columns,
            new(DateTimeZone.Utc, null, null, null, (key, value) =>
                $"dates like 2026-06-15, as no '{key}: {value}' is read here"
            )
            {
                PublishersOrder = order,
            }
        );
        List<(LocalDateTime, TableRow)> timed =
        [
            .. table.Rows.Select(row => (times.Read(row, problems)?.Local ?? default, row)),
        ];
        return problems.HasErrors ? throw new InputException(problems.ToList()) : timed;
    }

    private static Duration StepOf(List<(LocalDateTime Start, TableRow Row)> rows) =>
        rows.Zip(rows.Skip(1), (earlier, later) => later.Start.InUtc() - earlier.Start.InUtc())
            .Select(step => Duration.Max(step, -step))
            .Where(step => step >= Duration.FromMinutes(1))
            .DefaultIfEmpty(Hour)
            .CountBy(step => step)
            .MaxBy(step => step.Value)
            .Key;

    private static List<(LocalDateTime, TableRow)> Earlier(
        List<(LocalDateTime Start, TableRow Row)> rows,
        Duration by
    ) => rows.ConvertAll(row => (row.Start.PlusTicks(-by.BclCompatibleTicks), row.Row));

    /// <summary>Hour 1 is the hour that ends at 01:00 standard time.</summary>
    private WeatherFile? Epw()
    {
        if (Header(row => row[0].Equals("LOCATION", StringComparison.OrdinalIgnoreCase)) is not { } location)
            return null;
        LocalDateTime StartOf(TableRow row)
        {
            var (year, month) = (
                (int)Math.Clamp(WeatherFile.TryNumber(row[0]) ?? 2000, 1900, 2200),
                (int)Number(row, 1, "month", 1, 12)
            );
            var day = (int)Number(row, 2, "day", 1, DateTime.DaysInMonth(2000, month));
            return new(
                day <= DateTime.DaysInMonth(year, month) ? year : 2000,
                month,
                day,
                (int)Number(row, 3, "hour", 1, 24) - 1,
                0
            );
        }

        return new(
            _file,
            "EPW",
            OffsetOf(WeatherFile.TryNumber(location[8]), location),
            Hour,
            [.. Below(location).SkipWhile(row => !NumberColumn.LooksNumeric(row[0])).Select(row => (StartOf(row), row))]
        )
        {
            Location = Place(WeatherFile.TryNumber(location[6]), WeatherFile.TryNumber(location[7])),
            IsTypical = true,
            Irradiance = WeatherColumn.Irradiance(13),
            Diffuse = WeatherColumn.Diffuse(15),
            Temperature = WeatherColumn.Temperature(6),
            Wind = WeatherColumn.Wind(21),
        };
    }

    /// <summary>A time is the end of its hour.</summary>
    private WeatherFile? Tmy3()
    {
        if (Header(row => ColumnOf(row, "ETR") is not null && ColumnOf(row, "GHI") is not null) is not { } header)
            return null;
        var station = _rows.LastOrDefault(row => row.Line < header.Line) ?? header;
        return new(
            _file,
            "TMY3",
            OffsetOf(WeatherFile.TryNumber(station[3]), station),
            Hour,
            Earlier(Timed(header, Below(header), [0, 1], DateOrder.MonthFirst), Hour)
        )
        {
            Location = Place(WeatherFile.TryNumber(station[4]), WeatherFile.TryNumber(station[5])),
            IsTypical = true,
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "GHI")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "DHI")),
            Temperature = WeatherColumn.Temperature(ColumnOf(header, "Dry-bulb")),
            Wind = WeatherColumn.Wind(ColumnOf(header, "Wspd")),
        };
    }

    /// <summary>Times are UTC. A value is a reading from some minutes into its hour, and stands for that hour.</summary>
    private WeatherFile? Pvgis()
    {
        if (
            Header(row =>
                row[0].StartsWith("time", StringComparison.OrdinalIgnoreCase)
                && ColumnOf(row, "T2m", "G(h)", "G(i)") is not null
            )
            is not { } header
        )
        {
            return null;
        }

        double? Stated(string name) =>
            Header(row => row[0].StartsWith(name, StringComparison.OrdinalIgnoreCase)) is { } row
            && FirstNumber().Match(string.Join(' ', row.Cells)) is { Success: true } number
                ? WeatherFile.TryNumber(number.Groups[1].Value)
                : null;
        if (ColumnOf(header, "G(h)") is null && Stated("Slope") is not 0)
        {
            throw new InputException(
                _file.At(header.Line),
                "The file has the irradiance on a tilted plane, and not on the horizontal.",
                "Download it with a slope of 0; or give its G(i) column as irradiance_w_m2, and the PV no tilt."
            );
        }

        var rows = Timed(header, Below(header).TakeWhile(row => row[0] is [>= '0' and <= '9', ..]), [0]);
        return new(
            _file,
            "PVGIS",
            Offset.Zero,
            Hour,
            rows.ConvertAll(row => (row.Start.With(TimeAdjusters.TruncateToHour), row.Row))
        )
        {
            Location = Place(Stated("Latitude"), Stated("Longitude")),
            IsTypical =
                MixesYears(rows)
                || Header(row => row[0].Equals("month", StringComparison.OrdinalIgnoreCase)) is not null,
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "G(h)", "G(i)")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "Gd(h)")),
            Temperature = WeatherColumn.Temperature(ColumnOf(header, "T2m")),
            Wind = WeatherColumn.Wind(ColumnOf(header, "WS10m")),
        };
    }

    /// <summary>A value is a reading at its time, and stands for the interval around it. The wind is that at 2 m.</summary>
    private WeatherFile? Nsrdb()
    {
        if (
            Header(row => ColumnOf(row, "Year") is not null && ColumnOf(row, "Minute") is not null) is not { } header
            || TimeColumn.PartsIn(new(_file, ',', header, [])) is not { } parts
        )
        {
            return null;
        }

        var rows = Timed(header, Below(header), parts);
        return new(_file, "NSRDB", OffsetOf(Meta("Time Zone"), _rows[0]), StepOf(rows), Earlier(rows, StepOf(rows) / 2))
        {
            Location = Place(Meta("Latitude"), Meta("Longitude")),
            IsTypical = MixesYears(rows),
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "GHI")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "DHI")),
            Temperature = WeatherColumn.Temperature(ColumnOf(header, "Temperature")),
            Wind = WeatherColumn.Wind(ColumnOf(header, "Wind Speed")),
            WindHeightM = 2,
        };
    }

    /// <summary>Radiation is the mean of the interval before its time. A file may have several tables, of which the longest with weather counts.</summary>
    private WeatherFile? OpenMeteo()
    {
        if (Header(row => ColumnOf(row, "utc_offset_seconds") is not null) is not { } meta)
            return null;
        IEnumerable<TableRow> Data(TableRow header) => Below(header).TakeWhile(row => ColumnOf(row, "time") is null);
        static int? WindIn(TableRow header) =>
            Array.FindIndex(header.Cells, cell => WindSpeed().IsMatch(cell)) is >= 0 and var column ? column : null;
        var header = _rows
            .Where(row =>
                ColumnOf(row, "time") is not null
                && (ColumnOf(row, "shortwave_radiation", "temperature_2m") ?? WindIn(row)) is not null
            )
            .Take(10)
            .MaxBy(row => Data(row).Count());
        if (header is null || ColumnOf(header, "time") != 0)
        {
            throw new InputException(
                _file.At(meta.Line),
                "The Open-Meteo file has no table of weather for a single place.",
                "Download one location, with shortwave_radiation, temperature_2m or wind_speed_10m."
            );
        }

        var (rows, wind, air) = (Timed(header, Data(header), [0]), WindIn(header), ColumnOf(header, "temperature_2m"));
        var isUnix = rows.Count > 0 && WeatherFile.TryNumber(rows[0].Row[0]) > 1e6;
        return new(
            _file,
            "Open-Meteo",
            isUnix ? Offset.Zero : OffsetOf(Meta("utc_offset_seconds") / 3600, meta),
            StepOf(rows),
            Earlier(rows, StepOf(rows))
        )
        {
            Location = Place(Meta("latitude"), Meta("longitude")),
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "shortwave_radiation")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "diffuse_radiation")),
            Temperature = WeatherColumn.Temperature(
                air,
                air is null ? null : PhysicalDimension.Temperature.InHeader(header[air.Value])
            ),
            Wind = WeatherColumn.Wind(
                wind,
                wind is null
                    ? null
                    : PhysicalDimension.Speed.InHeader(
                        header[wind.Value].Replace("mp/h", "mph", StringComparison.Ordinal)
                    ) ?? PhysicalDimension.Speed.Parse("km/h")
            ),
            WindHeightM = wind is null
                ? Weather.UsualWindHeightM
                : WeatherFile.TryNumber(WindSpeed().Match(header[wind.Value]).Groups[1].Value)
                    ?? Weather.UsualWindHeightM,
        };
    }

    [GeneratedRegex(
        "^\"?LOCATION\"?\\s*[,;\\t](?:[^\\n,;\\t]*[,;\\t]){5}[-\" ]*[0-9]",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex IsEpw();

    [GeneratedRegex(
        @"ETR \(W/m|Latitude \(decimal degrees\)|utc_offset_seconds|Location ID.*Time Zone",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IsOtherWeather();

    [GeneratedRegex(@":\s*(-?[0-9]+(?:[.,][0-9]+)?)")]
    private static partial Regex FirstNumber();

    [GeneratedRegex(
        "^wind_?speed_([1-9][0-9]{0,2})m(?![a-z_])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WindSpeed();
}
