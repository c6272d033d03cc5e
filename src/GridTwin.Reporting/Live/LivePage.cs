namespace GridTwin.Reporting;

/// <summary>The report's frame with controls above it. <c>live.js</c> fills it.</summary>
internal static class LivePage
{
    public static string Html(Provenance provenance)
    {
        var kinds = FaultKind.All.Select(kind => $"<option data-size=\"{kind.SizeKey}\">{kind.Name}</option>");
        var assets = provenance
            .Site.Assets.Where(asset => asset is not (Grid or Load))
            .Select(asset => $"<option>{Page.Escape(asset.Id)}</option>");
        var controls = $"""
            <div class="controls card">
            <div><strong id="clock">Starting…</strong><button id="pause">Pause</button><button id="step">Step</button>
            <label>Speed <input id="speed" type="number" min="1" step="any"></label></div>
            <form id="fault"><label>Fault <select name="kind">{string.Concat(kinds)}</select></label>
            <label id="asset">of <select name="asset">{string.Concat(assets)}</select></label>
            <label id="size"><span></span> <input name="size"></label>
            <label>for <input name="for" value="1h"></label><button>Inject</button></form>
            <p id="message" role="status"></p>
            </div>
            """;
        var body = controls + RunReport.Slots(RunSections.Empty, chartJson: "");
        return RunReport.Frame(provenance, body, lastScript: "live.js", extraPolicy: "connect-src 'self'");
    }
}
