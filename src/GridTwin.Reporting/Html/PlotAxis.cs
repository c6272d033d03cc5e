namespace GridTwin.Reporting;

/// <summary>A linear axis that maps values to pixels, with ticks at 1, 2 or 5 times a power of ten.</summary>
internal sealed class PlotAxis
{
    private const int MaxIntervals = 6;
    private const int MaxTicks = MaxIntervals + 2;
    private const double IntervalTolerance = 0.001;
    private const double MinRange = 1e-9;
    private const double PaddingShare = 0.02;
    private static readonly double[] RoundFactors = [1, 2, 5, 10];

    private readonly double _low;
    private readonly double _high;
    private readonly double _lowPixel;
    private readonly double _highPixel;

    public PlotAxis(IReadOnlyList<double> values, double lowPixel, double highPixel)
    {
        var isFlat = values.Max() - values.Min() <= MinRange;
        var min = isFlat ? values[0] - 1 : values.Min();
        var max = isFlat ? values[0] + 1 : values.Max();
        var padding = PaddingShare * (max - min);
        _low = min - padding;
        _high = max + padding;
        _lowPixel = lowPixel;
        _highPixel = highPixel;

        var spacing = TickSpacing(max - min);
        var firstMultiple = Math.Ceiling(_low / spacing);
        var ticks = Enumerable.Range(0, MaxTicks).Select(index => (firstMultiple + index) * spacing);
        Ticks = [.. ticks.Where(tick => tick <= _high)];
    }

    public IReadOnlyList<double> Ticks { get; }

    /// <summary>The value's pixel, as an SVG coordinate.</summary>
    public string At(double value) => Text.Number(Pixel(value));

    public double Pixel(double value)
    {
        var share = (value - _low) / (_high - _low);
        return Math.Round(double.Lerp(_lowPixel, _highPixel, share), 1);
    }

    private static double TickSpacing(double range)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(range / MaxIntervals)));
        var spacings = RoundFactors.Select(factor => factor * decade);
        return spacings.First(spacing => range / spacing <= MaxIntervals + IntervalTolerance);
    }
}
