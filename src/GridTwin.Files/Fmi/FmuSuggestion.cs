using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Writes the <c>fmu:</c> key for an FMU. A variable is mapped where it is the only one whose unit and name fit a
/// value. Where several fit, the line is a comment that lists them.
/// </summary>
internal sealed partial class FmuSuggestion(ModelDescription description)
{
    private const int MaxCandidates = 6;

    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly List<FmuVariable> _reals =
    [
        .. description.Variables.Where(variable => variable is { IsReal: true, IsArray: false }),
    ];

    private bool IsStore => Candidates(FmuSignals.Soc, FmuVariable.Output).Count > 0;

    public List<string> Lines(string path)
    {
        string[] weatherKeys = [Weather.IrradianceKey, Weather.TemperatureKey, Weather.WindKey];
        string[] inputKeys = [IsStore ? FmuSignals.SetPoint : FmuSignals.Nominal, .. weatherKeys];
        string[] nameplateKeys = IsStore ? [FmuSignals.Capacity, FmuSignals.InitialSoc] : [];
        return
        [
            $"{FmuReader.Key}:",
            $"  file: {Scalar(path)}",
            .. Group(FmuReader.InputsKey, inputKeys, FmuVariable.Input),
            .. Group(FmuReader.OutputsKey, [FmuSignals.Power, FmuSignals.Soc], FmuVariable.Output),
            .. Group(FmuReader.NameplateKey, nameplateKeys, FmuVariable.Parameter),
        ];
    }

    /// <summary>A string in JSON is one in YAML too.</summary>
    private static string Scalar(string text) =>
        PlainName().IsMatch(text) ? text : JsonSerializer.Serialize(text, Readable);

    /// <summary>Many fractions have no unit, so a state of charge is told by its name.</summary>
    private static bool HasFittingName(string key, FmuVariable variable) =>
        key switch
        {
            FmuSignals.Soc => SocName().IsMatch(variable.Name),
            FmuSignals.InitialSoc => SocName().IsMatch(variable.Name) && InitialName().IsMatch(variable.Name),
            FmuSignals.Capacity => !InitialName().IsMatch(variable.Name),
            _ => true,
        };

    [GeneratedRegex(@"^(?!null$)[a-z][\w./-]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex PlainName();

    [GeneratedRegex("soc|state_?of_?charge", RegexOptions.IgnoreCase)]
    private static partial Regex SocName();

    [GeneratedRegex("0$|start|init", RegexOptions.IgnoreCase)]
    private static partial Regex InitialName();

    private List<FmuVariable> Candidates(string key, string causality) =>
        _reals.FindAll(variable =>
            variable.Causality == causality
            && FmuUnits.Find(key, variable.Unit) is not null
            && HasFittingName(key, variable)
        );

    private List<string> Group(string group, string[] keys, string causality)
    {
        var found = keys.Select(key => (Key: key, Variables: Candidates(key, causality)))
            .Where(signal => signal.Variables.Count > 0)
            .ToList();
        if (found.Count == 0)
            return [];

        // YAML would read a key with only comments below it as empty.
        var heading = found.Exists(signal => signal.Variables.Count == 1) ? $"  {group}:" : $"  # {group}:";
        return [heading, .. found.Select(signal => Line(signal.Key, signal.Variables))];
    }

    private string Line(string key, List<FmuVariable> variables)
    {
        var names = string.Join(" or ", variables.Take(MaxCandidates).Select(variable => Scalar(variable.Name)));
        if (variables.Count > 1)
            return $"    # {key}: {names}";
        if (key is not (FmuSignals.SetPoint or FmuSignals.Power))
            return $"    {key}: {names}";

        var positive = IsStore ? "discharging" : "a load's feed-in, or a source's consumption,";
        return $"    {key}: {{variable: {names}, scale: 1}}    # use -1 if {positive} is positive in the FMU";
    }
}
