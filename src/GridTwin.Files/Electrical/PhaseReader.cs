using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Reads the phases that something is on, and its power factor.</summary>
internal static partial class PhaseReader
{
    public const string Key = "phases";

    private const string PowerFactorKey = "power_factor";
    private const double MinPowerFactor = 0.1;
    private const string Fix =
        "Name the lines in order: [L1] for one phase, [L2, L3, L1] for three, or [L1-L2] between two lines.";

    private static readonly Bounds PowerFactor = new(
        -1,
        1,
        "Use a number from 0.1 to 1, or from -1 to -0.1 for an asset that supplies reactive power."
    );

    public static Asset Read(Asset asset, Section section, ReadContext context)
    {
        if (!asset.HasPhases)
            return asset;

        var phases = section.Optional(Key);
        context.RequireVoltage(phases);
        asset = asset with { Phases = ReadWiring(phases) };
        if (asset is Grid or Panel || section.Optional(PowerFactorKey) is not { } field)
            return asset;

        context.RequireVoltage(field);
        var powerFactor = field.AsNumber(PowerFactor);
        if (Math.Abs(powerFactor) < MinPowerFactor)
            field.Error($"is {Text.Number(powerFactor)}, which is out of range.", PowerFactor.Fix);

        return asset with
        {
            KvarPerKw = Math.Sqrt(1 - (powerFactor * powerFactor)) / powerFactor,
        };
    }

    /// <summary>Reads a list of phases, or one text that names them all. Null if it is absent or faulty.</summary>
    public static Wiring? ReadWiring(Field? field)
    {
        if (field is null)
            return null;

        var items = field.Node is ListNode ? field.AsList() : [field];
        var texts = items.ConvertAll(item => item.AsText("the name of a phase", Fix));
        if (texts.Contains(null))
            return null;

        var written = string.Join(", ", texts);
        var isCount = written == "3" && field.Node is not ListNode;
        var phases = isCount ? Wiring.ThreePhase.Phases : Parse(written);
        if (FaultOf(phases) is not { } fault)
            return new Wiring(phases);

        field.Error($"is {Spelling.Quote(written)}, which {fault}.", Fix);
        return null;
    }

    /// <summary>Empty if any part is not the name of a phase.</summary>
    private static List<Phase> Parse(string written)
    {
        var text = Dash().Replace(written.ToUpperInvariant(), "-").Trim('[', ']', ' ');
        var separated = ThreeLinesInARow().Replace(text, "$1 $2 $3");
        var matches = Separator().Split(separated).Select(name => PhaseName().Match(name)).ToList();
        if (!matches.TrueForAll(match => match.Success))
            return [];

        static int? LineIn(Group digit) => digit.Success ? digit.Value[0] - '1' : null;
        return matches.ConvertAll(match => new Phase(LineIn(match.Groups[1]) ?? 0, LineIn(match.Groups[2])));
    }

    private static string? FaultOf(IReadOnlyList<Phase> phases)
    {
        if (phases.Count == 0)
            return "does not name phases";
        if (phases.Any(phase => phase.OtherLine == phase.Line))
            return "joins a line to itself";
        if (phases.DistinctBy(phase => phase.OtherLine is null).Count() > 1)
            return "mixes phases to neutral with phases between two lines";

        var hasRepeat = phases.DistinctBy(phase => phase.Lines.Sum()).Count() < phases.Count;
        return hasRepeat ? "names a phase twice" : null;
    }

    [GeneratedRegex(@"\s*[-–−]\s*")]
    private static partial Regex Dash();

    [GeneratedRegex("^(L[123])-?(L[123])-?(L[123])$")]
    private static partial Regex ThreeLinesInARow();

    [GeneratedRegex(@"[\s,;/+|]+")]
    private static partial Regex Separator();

    [GeneratedRegex("^L([123])(?:-N|-L([123]))?$")]
    private static partial Regex PhaseName();
}
