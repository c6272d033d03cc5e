using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>
/// A run's report: one HTML file that needs no network. Its tables come from <see cref="RunSections"/>, and
/// <c>report.js</c> draws its charts from <see cref="ChartData"/>.
/// </summary>
internal static class RunReport
{
    public static string Html(RunFindings findings)
    {
        var body = Slots(RunSections.Of(findings), Charts(findings).ToJsonString());
        return Frame(findings.Provenance, body);
    }

    /// <summary>The report's parts, as a live run's route <c>state</c> gives them.</summary>
    public static JsonObject Parts(RunFindings findings)
    {
        // The caller knows that the run is under way, so it needs no warning that the run is partial.
        var record = findings.Record with { IsPartial = false };
        var sections = RunSections.Of(findings with { Record = record });
        return new JsonObject
        {
            ["html"] = new JsonObject
            {
                ["top"] = sections.Top,
                ["drivers"] = sections.Drivers,
                ["why"] = sections.Why,
                ["bottom"] = sections.Bottom,
            },
            ["charts"] = Charts(findings),
        };
    }

    public static string SubtitleOf(Provenance provenance) =>
        $"{provenance.Subject} · {Page.Period(provenance.Site.Time)} · seed {provenance.Seed}";

    private static string Slots(RunSections sections, string chartJson) =>
        $"""
            <div id="top">{sections.Top}</div>
            <noscript>The charts need JavaScript.</noscript>
            <section id="power"></section>
            <div id="drivers">{sections.Drivers}</div>
            <section id="states"></section>
            <section id="currents"></section><section id="heat"></section><section id="voltages"></section>
            <section id="cars"></section>
            <section id="compared"></section><section id="others"></section>
            <div id="why">{sections.Why}</div>
            <div id="bottom">{sections.Bottom}</div>
            <script type="application/json" id="data">{chartJson}</script>
            """;

    private static string Frame(Provenance provenance, string bodyHtml)
    {
        var body = $"""
            {bodyHtml}
            <script>/* {Page.Resource("LICENSE")} */
            {Page.Resource("uPlot.iife.min.js")}</script>
            {Script("time-axis.js")}
            {Script("painters.js")}
            {Script("chart.js")}
            {Script("report.js")}
            {Script("static.js")}
            """;
        return Page.Document(provenance.Site.Name, SubtitleOf(provenance), body, provenance);
    }

    private static string Script(string name) => $"<script>{Page.Resource(name)}</script>";

    private static JsonObject Charts(RunFindings findings)
    {
        var charts = ChartData.Of(findings.Record, findings.Provenance.Site.Time);
        charts["marks"] = ViolationMarks.Of(findings);
        return charts;
    }
}
