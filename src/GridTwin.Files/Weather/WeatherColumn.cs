namespace GridTwin.Files;

/// <summary>
/// Where a weather file keeps one quantity, and the range of its possible values. The codes that mark a missing value
/// lie outside that range.
/// </summary>
internal sealed record WeatherColumn(int Index, string Name, double Min, double Max, Unit Unit)
{
    public static WeatherColumn? Irradiance(int? index, string name = "global horizontal irradiance") =>
        index is null ? null : new WeatherColumn(index.Value, name, Min: 0, Max: 2000, Unit.Native);

    public static WeatherColumn? Diffuse(int? index) => Irradiance(index, "diffuse irradiance");

    public static WeatherColumn? Temperature(int? index, Unit? unit = null) =>
        index is null ? null : new(index.Value, "dry-bulb temperature", Min: -90, Max: 70, unit ?? Unit.Native);

    public static WeatherColumn? Wind(int? index, Unit? unit = null) =>
        index is null ? null : new WeatherColumn(index.Value, "wind speed", Min: 0, Max: 120, unit ?? Unit.Native);

    /// <summary>Null for a value that is missing or impossible.</summary>
    public double? TryRead(TableRow row)
    {
        if (WeatherRows.TryNumber(row[Index]) is not { } number)
            return null;

        // Adding 0 turns the -0 that some files hold into 0.
        var value = Unit.Convert(number, Duration.FromHours(1)) + 0.0;
        return value >= Min && value <= Max ? value : null;
    }

    public double Read(TableRow row, TextFile file) =>
        TryRead(row)
        ?? throw new InputException(
            file.At(row.Line),
            $"The {Name} (field {Index + 1}) is {Spelling.Quote(row[Index])}, which is missing or impossible.",
            Bounds.Between(Min, Max).Fix
        );
}
