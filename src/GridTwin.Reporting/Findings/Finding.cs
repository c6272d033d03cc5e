namespace GridTwin.Reporting;

/// <summary>One thing that a command found, in whole plain sentences.</summary>
/// <param name="Severity">How much it matters.</param>
/// <param name="Text">What happened, and why.</param>
/// <param name="Advice">What would have avoided it, where that could be computed.</param>
internal sealed record Finding(Severity Severity, string Text, string? Advice = null)
{
    /// <summary>The id of the page's element that shows the evidence.</summary>
    public string? Target { get; init; }

    /// <summary>When it happened. In a run's report, the finding's link zooms the charts to this period.</summary>
    public Interval? Period { get; init; }

    /// <summary>The severity in a word, so that no reader depends on colour.</summary>
    public string Label => LabelOf(Severity);

    public static string LabelOf(Severity severity) => severity.ToString();
}
