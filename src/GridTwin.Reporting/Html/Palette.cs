namespace GridTwin.Reporting;

/// <summary>The colours of series that belong to no asset.</summary>
internal static class Palette
{
    public const string Blue = "#3b6fe0";
    public const string Green = "#2e9e5b";
    public const string Amber = "#e5a50a";

    // Red is left to what fails.
    private static readonly string[] Colours =
    [
        Blue,
        Amber,
        Green,
        "#a35bd6",
        "#2aa7c9",
        "#b06a2c",
        "#7b8798",
        "#e377c2",
        "#8c9a1b",
    ];

    public static string At(int index) => Colours[index % Colours.Length];
}
