namespace GridTwin.Files;

/// <summary>Reads how an efficiency changes with load: as a preset, as loss coefficients, or as a table.</summary>
internal static class EfficiencyCurveReader
{
    public static EfficiencyCurve? ReadConverter(Section section) =>
        section.Optional("converter")?.AsPreset(ReadCurve, ("typical", EfficiencyCurve.Inverter));

    public static EfficiencyCurve? ReadPartLoad(Section section, string presetName, EfficiencyCurve preset) =>
        section.Optional("part_load")?.AsPreset(ReadCurve, (presetName, preset));

    private static EfficiencyCurve ReadCurve(Section section)
    {
        var isTable = section.Optional("load") is not null || section.Optional("relative_efficiency") is not null;
        return isTable ? ReadTable(section) : ReadLosses(section);
    }

    private static EfficiencyCurve.Losses ReadLosses(Section section)
    {
        var noLoadLoss = section.Number("no_load_loss", Bounds.Fraction);
        var quadraticLoss = section.Number("quadratic_loss", Bounds.Fraction, fallback: 0);
        return new EfficiencyCurve.Losses(noLoadLoss, quadraticLoss);
    }

    private static EfficiencyCurve.Table ReadTable(Section section)
    {
        var loadsField = section.Required("load");
        var efficienciesField = section.Required("relative_efficiency");
        var loads = loadsField.AsList().ConvertAll(item => item.AsNumber(Bounds.Fraction));
        var efficiencies = efficienciesField.AsList().ConvertAll(item => item.AsNumber(Bounds.Between(0.01, 2)));

        var areBothLists = loadsField.Node is ListNode && efficienciesField.Node is ListNode;
        var pairUp = loads.Count > 0 && loads.Count == efficiencies.Count;
        if (areBothLists && !pairUp)
        {
            loadsField.Error(
                $"has {Text.Count(loads.Count, "value")}, and relative_efficiency has {efficiencies.Count}.",
                "Give one efficiency for each load."
            );
        }

        if (loads.Zip(loads.Skip(1)).Any(pair => pair.Second <= pair.First))
            loadsField.Error("is not in rising order.", "List the loads from low to high, each once.");
        return new EfficiencyCurve.Table(loads, efficiencies);
    }
}
