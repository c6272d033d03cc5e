namespace GridTwin.Files;

internal static class WeatherInspection
{
    public static Inspection Of(DataRequest request)
    {
        foreach (var key in request.Keys.Entries.Skip(1))
        {
            request.Context.Problems.Warn(
                key.Place,
                "A weather file says this itself, so it is not used.",
                "Leave it out, or add --column to read one column as a series."
            );
        }

        var file = WeatherFormats.Read(request.Context.Open(request.File));
        (string Role, WeatherColumn? Column)[] wanted =
        [
            (Weather.IrradianceKey, file.Irradiance),
            ("diffuse_w_m2", file.Diffuse),
            (Weather.TemperatureKey, file.Temperature),
            (Weather.WindKey, file.Wind),
        ];
        List<double> Values(WeatherColumn? column) =>
            [.. file.Rows.Select(row => column?.TryRead(row.Row)).OfType<double>()];

        var skipped = file
            .Rows.Select(row =>
                (
                    Array
                        .Find([file.Irradiance, file.Temperature, file.Wind], column =>
                            column is not null && column.TryRead(row.Row) is null
                        )
                        ?.Name,
                    row.Row
                )
            )
            .Where(skip => skip.Name is not null)
            .Select(skip => ($"a missing or impossible {skip.Name}", skip.Row))
            .ToList();

        // The months of a typical year come from several years, and are shown in one that has no leap day.
        var year = Enumerable.Range(file.Rows[0].Start.Year, 2).First(each => !DateTime.IsLeapYear(each));
        List<Instant> starts =
        [
            .. file
                .Rows.Select(row =>
                    (file.IsTypical ? row.Start.PlusYears(year - row.Start.Year) : row.Start)
                        .WithOffset(file.Offset)
                        .ToInstant()
                )
                .Order(),
        ];
        var (irradiance, air, wind) = (Values(file.Irradiance), Values(file.Temperature), Values(file.Wind));
        (string Key, double? Value)[] figures =
        [
            ("ghi_kwh_per_m2", irradiance.Count > 0 ? irradiance.Sum() * file.Step.TotalHours / 1000 : null),
            ("peak_w_m2", irradiance.Count > 0 ? irradiance.Max() : null),
            ("mean_temperature_c", air.Count > 0 ? air.Average() : null),
            ("mean_wind_m_s", wind.Count > 0 ? wind.Average() : null),
            ("latitude", file.Location?.Latitude),
            ("longitude", file.Location?.Longitude),
        ];
        return new(
            DataKind.Weather,
            file.Rows.Count,
            file.Rows.Count - skipped.Count,
            new(starts[0], starts[^1] + file.Step),
            "weather",
            new(default, [request.Keys.Entries[0]])
        )
        {
            Source = file.Kind,
            IsTypical = file.IsTypical,
            Zone = DateTimeZone.ForOffset(file.Offset),
            Every = file.Step,
            Columns =
            [
                .. wanted
                    .Where(each => each.Column is not null)
                    .Select(each => (each.Role, $"field {each.Column?.Index + 1}")),
            ],
            Figures =
            [
                .. figures.Where(figure => figure.Value is not null).Select(figure => (figure.Key, figure.Value ?? 0)),
            ],
            Skipped = Inspection.ByReason(skipped),
            Gaps =
            [
                .. starts
                    .Zip(starts.Skip(1))
                    .Where(pair => pair.Second - pair.First > file.Step)
                    .Select(pair => new Interval(pair.First + file.Step, pair.Second)),
            ],
            Shape =
                irradiance.Count > 0 ? irradiance
                : air.Count > 0 ? air
                : wind,
        };
    }
}
