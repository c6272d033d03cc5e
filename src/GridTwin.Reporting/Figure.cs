using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>One figure, planned and realised. A plan has no realised figure.</summary>
internal sealed record Figure(string Label, double Planned, double? Realised, bool IsTotal = false)
{
    /// <summary>Anything smaller is shown as 0.00.</summary>
    public const double SmallestShown = 0.005;

    private const int Places = 2;

    public bool IsVisible => Math.Abs(Planned) >= SmallestShown || Math.Abs(Realised ?? 0) >= SmallestShown;

    public static string Signed(double value) => (Math.Round(value, Places) > 0 ? "+" : "") + Show(value);

    public static string Show(double value) => Format(value, Places);

    public static string Format(double value, int places) =>
        Round(value, places).ToString($"N{places}", CultureInfo.InvariantCulture);

    /// <summary>Never gives −0, which would be printed with its sign. Adding zero turns it into 0.</summary>
    public static double Round(double value, int places) => Math.Round(value, places) + 0.0;

    public DisplayTable.Row ToRow()
    {
        string[] cells = Realised is { } realised
            ? [Label, Show(Planned), Show(realised), Signed(realised - Planned)]
            : [Label, Show(Planned)];
        return new DisplayTable.Row(cells, IsTotal);
    }
}
