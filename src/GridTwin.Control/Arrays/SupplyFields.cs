namespace GridTwin.Control;

/// <summary>The grid connection's meter and limits, and the room on each line that has a limit in amps.</summary>
internal sealed class SupplyFields
{
    private readonly Network _network;
    private readonly float[] _freeDrawKw;
    private readonly float[] _importKw;
    private readonly float[] _importLimitKw;
    private readonly float[] _exportLimitKw;
    private readonly float[] _monthPeakKw;
    private readonly float[] _headroomA;
    private readonly float[] _freeHeadroomA;

    public SupplyFields(ObservationFields fields, Site site, Network network)
    {
        _network = network;
        Panels = [.. (network.Circuit?.Branches ?? []).Where(branch => branch.Incomer.StatedLimitA is not null)];

        var grids = site.Grid is null ? 0 : 1;
        _freeDrawKw = fields.Add("free_draw_kw", 1);
        _importKw = fields.Add("import_kw", grids);
        _importLimitKw = fields.Add("import_limit_kw", grids);
        _exportLimitKw = fields.Add("export_limit_kw", grids);
        _monthPeakKw = fields.Add("month_peak_kw", site.Grid?.Tariff.DemandCharges.Count > 0 ? 1 : 0);
        _headroomA = fields.Add("panel_headroom_a", Panels.Count, LineCurrents.LineCount);
        _freeHeadroomA = fields.Add("panel_free_headroom_a", Panels.Count, LineCurrents.LineCount);
    }

    /// <summary>The grid connection and the panels, as far as they have a limit in amps.</summary>
    public IReadOnlyList<Branch> Panels { get; }

    public void Fill(Observation observation)
    {
        var free = observation.FlowsUnder(setPoints: null, _network);
        _freeDrawKw[0] = (float)free.ImportKw;
        if (observation.Meter is { } meter)
        {
            _importKw[0] = (float)meter.ImportKw;
            _importLimitKw[0] = (float)meter.ImportLimitKw;
            _exportLimitKw[0] = (float)meter.ExportLimitKw;
            Array.Fill(_monthPeakKw, (float)meter.MonthPeakKw);
        }

        foreach (var (index, panel) in Panels.Index())
        {
            var lines = observation.LinesOf(panel);
            var limitA = panel.Incomer.LimitA * (lines?.Availability ?? 1);
            foreach (var line in panel.Wiring.Lines)
            {
                var place = (index * LineCurrents.LineCount) + line;
                _headroomA[place] = (float)(limitA - (lines?.CurrentsA[line].Magnitude ?? 0));
                _freeHeadroomA[place] = (float)(limitA - (free.Lines?.CurrentsIn(panel)[line].Magnitude ?? 0));
            }
        }
    }
}
