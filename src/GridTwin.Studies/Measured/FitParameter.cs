namespace GridTwin.Studies;

/// <summary>A parameter to be fitted.</summary>
/// <param name="Key">Its key within its asset.</param>
/// <param name="Stated">Its value in the twin.</param>
/// <param name="MaxHalfWidth">An estimate whose 95% interval reaches further to either side is not used.</param>
/// <param name="IsExtra">The twin does not have it, so it is added only where the data shows it.</param>
internal sealed record FitParameter(string Key, double Stated, double MaxHalfWidth, bool IsExtra = false)
{
    private const double MaxRelativeHalfWidth = 0.05;
    private const double MinScale = 0.1;

    /// <summary>A parameter that must be determined to within 5% of its stated value.</summary>
    public static FitParameter Relative(string key, double stated) =>
        new(key, stated, MaxRelativeHalfWidth * Math.Max(stated, MinScale));
}

/// <summary>A fitted value and its 95% interval. One that the data does not determine stays as stated.</summary>
internal sealed record ParameterEstimate(FitParameter Parameter, double Value, double? HalfWidth)
{
    public bool IsDetermined => HalfWidth is not null;

    public static ParameterEstimate Undetermined(FitParameter parameter) =>
        new(parameter, parameter.Stated, HalfWidth: null);
}
