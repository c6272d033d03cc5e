namespace GridTwin.Reporting;

/// <summary>The frame of the pages of stress, break, study and size, which lead with their assessment.</summary>
internal static class ComparisonPage
{
    public const string RankingId = "ranking";

    // These findings are long, and the first screen must have room for what is compared.
    private const int MaxUnfolded = 2;

    public static string Document(Assessment assessment, string subtitle, string bodyHtml, Provenance provenance)
    {
        var style = $"<style>{Page.Resource("comparison.css")}</style>";
        return Page.Document(
            provenance.Site.Name,
            subtitle,
            style + AssessmentHtml.Of(assessment, MaxUnfolded) + bodyHtml,
            provenance
        );
    }

    /// <summary>A part of the page to which findings can link.</summary>
    public static string Part(string id, params IEnumerable<string> childrenHtml) =>
        $"<div id=\"{id}\" class=\"part\">{string.Concat(childrenHtml)}</div>\n";

    /// <summary>The ranking, with the plot of cost against service. A sweep's long names need the full width.</summary>
    public static string Ranking(ContestWords words, DisplayTable ranking) =>
        Part(
            RankingId,
            Page.Div(words.Contest.IsSweep ? "above" : "beside", Page.Section(ranking), ServicePlot.Card(words))
        );
}
