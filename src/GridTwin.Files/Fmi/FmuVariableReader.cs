namespace GridTwin.Files;

/// <summary>What the twin does with a variable of an FMU.</summary>
internal enum FmuRole
{
    Input,
    Output,
    Parameter,
}

/// <summary>
/// Reads the places where a twin names a variable of an FMU, and checks each against the FMU's description. Without a
/// file it checks only their form. A result is null where a problem has been reported.
/// </summary>
internal sealed class FmuVariableReader(FmuFile? file)
{
    private const int MaxNamesListed = 12;

    // A double holds whole numbers exactly up to here.
    private const double MaxWhole = 9e15;

    // Values in SI units can exceed the twin's usual range.
    private static readonly Bounds AnyReal = new(double.MinValue, double.MaxValue, "Use a number.");

    // The type of each variable that has been set. Aliases share a reference, and in FMI 2 each type counts its own.
    private readonly HashSet<(string Type, uint Reference)> _assigned = [];

    /// <summary>The value is a variable's name, or a map that also has its unit and a scale.</summary>
    public FmuMapping? ReadMapping(string key, Field field, FmuRole role)
    {
        var written =
            field.Node is MapNode ? field.AsSection(ReadDetails) : new Written(field.AsText("a variable's name"));
        if (Find(written.Variable, field, role) is not { } variable)
            return null;
        if (!variable.IsReal)
        {
            field.Error($"is {Spelling.Quote(variable.Name)}, whose type is {variable.Type}.", "Use a real variable.");
            return null;
        }

        if (FindUnit(key, written.Unit, variable, field) is not { } unit)
            return null;
        return new FmuMapping(variable, unit.Factor * written.Scale, unit.Offset * written.Scale);
    }

    public FmuValue? ReadParameter(string name, Field field)
    {
        var text = field.AsText();
        if (Find(name, field, FmuRole.Parameter) is not { } variable || text is null)
            return null;
        if (variable.IsReal)
            return new FmuValue(variable, field.AsNumber(AnyReal));
        if (variable.Type == "Boolean")
            return new FmuValue(variable, field.AsBool() ? 1 : 0);
        if (variable.Type == "String")
            return new FmuValue(variable, Number: 0, text);
        if (RangeOf(variable.Type) is not { } range)
        {
            field.Error($"has the type {variable.Type}, which cannot be set.", "Remove it.");
            return null;
        }

        var number = field.AsNumber(range);
        if (double.IsFinite(number) && !double.IsInteger(number))
            field.Error($"is {text}, but the variable is a whole number.", "Use a whole number.");
        return new FmuValue(variable, number);
    }

    private static Written ReadDetails(Section section)
    {
        var name = section.Required("variable").AsText();
        var unit = section.Optional("unit")?.AsText();
        var scale = section.Number("scale", Bounds.Any, fallback: 1);
        if (scale == 0)
            section.Optional("scale")?.Error("is 0.", "Use -1 to turn the sign, or a number of modules.");
        return new Written(name, unit, scale);
    }

    private static Bounds? RangeOf(string type) =>
        type switch
        {
            "Int8" => Bounds.Between(sbyte.MinValue, sbyte.MaxValue),
            "UInt8" => Bounds.Between(0, byte.MaxValue),
            "Int16" => Bounds.Between(short.MinValue, short.MaxValue),
            "UInt16" => Bounds.Between(0, ushort.MaxValue),
            "Integer" or "Int32" => Bounds.Between(int.MinValue, int.MaxValue),
            "UInt32" => Bounds.Between(0, uint.MaxValue),
            "Int64" => Bounds.Between(-MaxWhole, MaxWhole),
            "UInt64" => Bounds.Between(0, MaxWhole),
            _ => null,
        };

    private static bool Suits(FmuVariable variable, FmuRole role) =>
        role switch
        {
            FmuRole.Input => variable.Causality == FmuVariable.Input,
            FmuRole.Parameter => variable.IsSettable,
            _ => variable.Causality is FmuVariable.Output or "local",
        };

    /// <summary>A unit is never guessed: watts taken for kilowatts would be wrong a thousandfold.</summary>
    private static FmuUnit? FindUnit(string key, string? statedUnit, FmuVariable variable, Field field)
    {
        var name = Spelling.Quote(variable.Name);
        var declared = FmuUnits.Find(key, variable.Unit);
        var unit = statedUnit is null ? declared : FmuUnits.Find(key, statedUnit);
        if (unit is null)
        {
            var units = FmuUnits.For(key).Select(known => known.Name).ToList();
            var cause = (statedUnit ?? variable.Unit) is { } unknown
                ? $"is {name} in {Spelling.Quote(unknown)}, which is not a unit of {key}."
                : $"is {name}, for which the FMU states no unit.";
            field.Error(
                cause,
                $"If it is the right variable, write {{variable: {name}, unit: '{units[0]}'}}. "
                    + $"The units are: {string.Join(", ", units)}."
            );
        }
        else if (variable.Unit is not null && declared is not null && declared != unit)
        {
            field.Warn(
                $"is read in {unit.Name}, but the FMU states {declared.Name}.",
                "Remove 'unit' if the FMU is right."
            );
        }

        return unit;
    }

    private FmuVariable? Find(string? name, Field field, FmuRole role)
    {
        if (file is null || name is null)
            return null;

        var variable = file.Description.Variables.FirstOrDefault(candidate => candidate.Name == name);
        if (variable is null || !Suits(variable, role))
        {
            var purpose = role == FmuRole.Parameter ? "a variable that can be set" : $"an {role}".ToLowerInvariant();
            field.Error(
                $"names {Spelling.Quote(name)}, which is not {purpose} in {file.Archive.Name}.",
                FixFor(name, role, file)
            );
            return null;
        }

        if (variable.IsArray)
            field.Error($"names {Spelling.Quote(name)}, which is an array.", "Use a variable with a single value.");
        else if (role != FmuRole.Output && !_assigned.Add((variable.Type, variable.Reference)))
            field.Error($"sets {Spelling.Quote(name)} a second time.", "Give each variable one value.");
        else
            return variable;
        return null;
    }

    private static string FixFor(string name, FmuRole role, FmuFile file)
    {
        var names = file
            .Description.Variables.Where(variable => Suits(variable, role))
            .Select(variable => variable.Name)
            .ToList();
        if (names.Count is > 0 and <= MaxNamesListed || Spelling.Nearest(name, names) is not null)
            return Spelling.Suggest(name, names);
        return $"'gridtwin inspect {file.Archive.Name}' lists its variables.";
    }

    private sealed record Written(string? Variable, string? Unit = null, double Scale = 1);
}
