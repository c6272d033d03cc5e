using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>The live page before its first reading: the controls and the diagram. Its scripts fill it.</summary>
internal static class LivePage
{
    private static readonly string[] Scripts = ["live-diagram.js", "live-chargers.js", "live-charts.js", "live.js"];

    private static readonly (string Key, string Label)[] Figures =
    [
        ("headroom", "Least headroom"),
        ("charging", "Charging now"),
        ("service", "Drivers served"),
        ("cost", "Cost so far"),
    ];

    public static string Html(Provenance provenance, ControlRoom room)
    {
        var site = provenance.Site;
        var layout = new JsonObject
        {
            ["chargers"] = room.Chargers.Layout(),
            ["charts"] = room.Charts.Layout(),
            ["feed_length"] = EventFeed.Length,
        };
        var body = $"""
            <style>{Page.Resource("live.css")}</style>
            <main class="room">
            <noscript>The live page needs JavaScript.</noscript>
            {Controls(site)}
            <p id="headline"></p>
            <div class="room-figures">{string.Concat(Figures.Select(FigureHtml))}</div>
            <div class="room-column">
            <section id="diagram"><h2>Flows and headroom</h2>{Bus(room.Diagram.Roots)}</section>
            <section id="chargers"><h2>Chargers</h2>
            <div id="statuses" role="group" aria-label="Show only the chargers with one status"></div>
            <p id="chosen">Choose a tile for its details. The arrow keys move between tiles.</p></section>
            </div><div class="room-column">
            <section id="trends"><h2>The past and the plan ahead</h2><p id="trend-note"></p></section>
            <section id="events"><h2>Events</h2>
            <label><input id="only-problems" type="checkbox"> Only problems</label>
            <ol id="feed" tabindex="0" aria-label="Events, the newest first"></ol></section>
            </div>
            </main>
            <script type="application/json" id="layout">{layout.ToJsonString()}</script>
            {string.Concat(Scripts.Select(name => $"<script>{Page.Resource(name)}</script>"))}
            """;
        var subtitle = RunReport.SubtitleOf(provenance);
        return Page.Document(site.Name, subtitle, body, provenance, extraPolicy: "connect-src 'self'");
    }

    private static string Controls(Site site)
    {
        var kinds = FaultKind.All.Select(kind => $"<option data-size=\"{kind.SizeKey}\">{kind.Name}</option>");
        var assets = site
            .Assets.Where(asset => asset is not (Grid or Load))
            .Select(asset => $"<option>{Page.Escape(asset.Id)}</option>");
        return $"""
            <div id="controls">
            <div><strong id="clock">Starting…</strong><button id="pause">Pause</button><button id="step">Step</button>
            <label>Speed <input id="speed" type="number" min="1" step="any"></label>
            <a id="report" href="report" target="_blank">Report so far</a></div>
            <form id="fault"><label>Fault <select name="kind">{string.Concat(kinds)}</select></label>
            <label id="asset">of <select name="asset">{string.Concat(assets)}</select></label>
            <label id="size"><span></span> <input name="size"></label>
            <label>for <input name="for" value="1h"></label><button>Inject</button></form>
            <p id="message" role="status"></p>
            </div>
            """;
    }

    private static string FigureHtml((string Key, string Label) figure) =>
        $"<div id=\"figure-{figure.Key}\"><span>{figure.Label}</span><strong>–</strong><small></small></div>";

    private static string Bus(IReadOnlyList<DiagramNode> nodes) =>
        nodes.Count == 0 ? "" : $"<ul>{string.Concat(nodes.Select(Node))}</ul>";

    private static string Node(DiagramNode node)
    {
        var type = Page.Escape(node.Type);
        var kind = node.Type == node.Name ? "" : type.Replace('_', ' ');
        return $"""
            <li><div class="node" data-key="{Page.Escape(node.Key)}" data-type="{type}">
            <span class="node-symbol" aria-hidden="true"></span>
            <span class="node-name"><b>{Page.Escape(node.Name)}</b> <small>{kind}</small></span>
            <span class="node-flow"></span><small class="node-note"></small><strong class="node-trouble"></strong>
            <div class="node-limits"></div></div>{Bus(node.Children)}</li>
            """;
    }
}
