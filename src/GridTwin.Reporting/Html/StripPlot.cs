using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Samples side by side, each as a strip of dots with its mean's confidence interval.</summary>
internal static class StripPlot
{
    private const int MostDots = 200;

    public static string Card(string title, IReadOnlyList<(string Label, Sample? Sample)> samples)
    {
        var (low, high) = (
            samples.Min(row => row.Sample?.Percentile(0)) ?? 0,
            samples.Max(row => row.Sample?.Percentile(100)) ?? 0
        );
        string X(double value) =>
            Text.Number(Math.Round(high > low ? 2 + (96 * Math.Clamp((value - low) / (high - low), 0, 1)) : 50, 1))
            + "%";
        string Strip(Sample sample)
        {
            var dots = Math.Min(sample.Count, MostDots);
            var circles = Enumerable
                .Range(0, dots)
                .Select(dot =>
                    $"<circle cx=\"{X(sample.Percentile(100.0 * dot / Math.Max(1, dots - 1)))}\" cy=\"{5 + (dot * 7 % 13)}\" r=\"2.5\"/>"
                );
            var halfWidth = sample.HalfWidth ?? 0;
            return $"{string.Concat(circles)}<line x1=\"{X(sample.Mean - halfWidth)}\" x2=\"{X(sample.Mean + halfWidth)}\" y1=\"11\" y2=\"11\"/><line x1=\"{X(sample.Mean)}\" x2=\"{X(sample.Mean)}\" y1=\"2\" y2=\"20\"/>";
        }

        var strips = samples.Select(row =>
            $"<span>{Page.Escape(row.Label)}</span><svg height=\"22\" role=\"img\"><title>{Page.Escape(StressFindings.MeanText(row.Sample))}</title>{(row.Sample is null ? "" : Strip(row.Sample))}</svg>"
        );
        return $"<div class=\"card\"><h3>{Page.Escape(title)}</h3><div class=\"strips\">{string.Concat(strips)}<span></span><div class=\"ends\"><span>{StressFindings.Show(low)}</span><span>{StressFindings.Show(high)}</span></div></div></div>\n";
    }
}
