using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Samples on one scale, each as a strip of dots with its mean's confidence interval.</summary>
internal sealed class StripPlot
{
    private const int MaxDots = 200;
    private const double MarginPercent = 2;
    private const double WidthPercent = 100 - (2 * MarginPercent);

    private readonly double _low;
    private readonly double _high;

    private StripPlot(double low, double high)
    {
        _low = low;
        _high = high;
    }

    public static string Card(string title, IReadOnlyList<(string Label, Sample? Sample)> samples)
    {
        var low = samples.Min(row => row.Sample?.Percentile(0)) ?? 0;
        var high = samples.Max(row => row.Sample?.Percentile(100)) ?? 0;
        var plot = new StripPlot(low, high);
        var strips = string.Concat(samples.Select(row => plot.Strip(row.Label, row.Sample)));
        var scale = Page.Div("ends", EndLabel(low), EndLabel(high));

        // The empty span stands in the labels' column, so that the scale lines up with the strips.
        return Page.Card(title, Page.Div("strips", strips, "<span></span>", scale));
    }

    private static string EndLabel(double value) => $"<span>{StressFindings.Show(value)}</span>";

    /// <summary>Scatters the dots up and down in a fixed pattern, so that equal values stay visible.</summary>
    private static int JitteredY(int dot) => 5 + (dot * 7 % 13);

    private string Strip(string label, Sample? sample)
    {
        var tooltip = $"<title>{Page.Escape(StressFindings.MeanText(sample))}</title>";
        var marks = sample is null ? "" : Dots(sample) + MeanMarks(sample);
        return $"<span>{Page.Escape(label)}</span><svg height=\"22\" role=\"img\">{tooltip}{marks}</svg>";
    }

    /// <summary>Evenly spaced percentiles, which for a small sample are its own values.</summary>
    private string Dots(Sample sample)
    {
        var count = Math.Min(sample.Count, MaxDots);
        string Dot(int index)
        {
            var value = sample.Percentile(100.0 * index / Math.Max(1, count - 1));
            return $"<circle cx=\"{X(value)}\" cy=\"{JitteredY(index)}\" r=\"2.5\"/>";
        }

        return string.Concat(Enumerable.Range(0, count).Select(Dot));
    }

    private string MeanMarks(Sample sample)
    {
        var mean = sample.Mean;
        var halfWidth = sample.HalfWidth ?? 0;
        var interval = $"<line x1=\"{X(mean - halfWidth)}\" x2=\"{X(mean + halfWidth)}\" y1=\"11\" y2=\"11\"/>";
        var tick = $"<line x1=\"{X(mean)}\" x2=\"{X(mean)}\" y1=\"2\" y2=\"20\"/>";
        return interval + tick;
    }

    private string X(double value)
    {
        var share = _high > _low ? Math.Clamp((value - _low) / (_high - _low), 0, 1) : 0.5;
        return Text.Number(Math.Round(MarginPercent + (WidthPercent * share), 1)) + "%";
    }
}
