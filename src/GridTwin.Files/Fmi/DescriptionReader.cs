using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace GridTwin.Files;

/// <summary>Reads the <c>modelDescription.xml</c> of FMI 2.0 or 3.0.</summary>
internal static class DescriptionReader
{
    private const int MaxDepth = 200;

    // The simulation's clock counts in these, so a finer step of the FMU's is none to it.
    private const double SecondsPerTick = 1.0 / NodaConstants.TicksPerSecond;

    /// <exception cref="XmlException">The file is not well formed, or lacks what the standard requires.</exception>
    public static ModelDescription Read(byte[] xml, string path, SourceLocation namedAt)
    {
        var root = Load(xml);
        var versionText = Required(root, "fmiVersion");
        if (versionText is not [('2' or '3') and var major, '.', ..])
        {
            throw new InputException(
                namedAt,
                $"{path} is an FMU of FMI version {Spelling.Quote(versionText)}.",
                "Export it for FMI 2.0 or 3.0."
            );
        }

        if (root.Element("CoSimulation") is not { } coSimulation)
        {
            var kind = root.Element("ModelExchange") is null
                ? "is not for co-simulation"
                : "is only for model exchange";
            throw new InputException(
                namedAt,
                $"{path} {kind}, so it has no solver of its own.",
                "Export it for co-simulation."
            );
        }

        var version = major - '0';
        var identifier = Required(coSimulation, "modelIdentifier");
        var token = Required(root, version == 2 ? "guid" : "instantiationToken");
        var unitsByType = UnitsByType(root);
        var variables = Children(root, "ModelVariables").Select(element => ReadVariable(element, version, unitsByType));
        return new ModelDescription(Value(root, "modelName") ?? identifier, version, identifier, token, [.. variables])
        {
            HasVariableStep = Value(coSimulation, "canHandleVariableCommunicationStepSize") is "true" or "1",
            InternalStep = ReadInternalStep(coSimulation),
        };
    }

    /// <summary>The file is passed through once first, because building a deeply nested tree takes very long.</summary>
    private static XElement Load(byte[] xml)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit };
        using var scan = XmlReader.Create(new MemoryStream(xml), settings);
        while (scan.Read())
        {
            if (scan.Depth > MaxDepth)
                throw new XmlException("It is nested too deeply.");
        }

        using var reader = XmlReader.Create(new MemoryStream(xml), settings);
        return XElement.Load(reader, LoadOptions.SetLineInfo);
    }

    private static Duration? ReadInternalStep(XElement coSimulation)
    {
        var isStated = double.TryParse(
            Value(coSimulation, "fixedInternalStepSize"),
            CultureInfo.InvariantCulture,
            out var seconds
        );
        var isUsable = isStated && seconds is >= SecondsPerTick and <= NodaConstants.SecondsPerWeek;
        return isUsable ? Duration.FromTicks(Math.Round(seconds / SecondsPerTick)) : null;
    }

    /// <summary>FMI 2 has the unit in an element within the type, and FMI 3 in the type itself.</summary>
    private static ILookup<string?, string?> UnitsByType(XElement root) =>
        Children(root, "TypeDefinitions")
            .ToLookup(type => Value(type, "name"), type => Value(type.Element("Real") ?? type, "unit"));

    private static FmuVariable ReadVariable(XElement element, int version, ILookup<string?, string?> unitsByType)
    {
        if (!uint.TryParse(Required(element, "valueReference"), CultureInfo.InvariantCulture, out var reference))
            throw Faulty(element, "A valueReference is not a whole number.");

        var typed = version == 3 ? element : element.Elements().FirstOrDefault(child => child.Name != "Annotations");
        if (typed is null)
            throw Faulty(element, "A variable has no type.");

        var type = typed.Name.LocalName;
        if (type == "Enumeration")
            type = version == 2 ? "Integer" : "Int64";

        var causality = Value(element, "causality") ?? "local";
        var start = Value(typed, "start") ?? Value(typed.Element("Start"), "value");
        var isFixed = Value(element, "variability") == "constant" || causality == "structuralParameter";
        return new FmuVariable(Required(element, "name"), reference, type, causality)
        {
            Unit = Value(typed, "unit") ?? unitsByType[Value(typed, "declaredType")].FirstOrDefault(),
            Start = start,
            Description = Value(element, "description"),
            IsArray = element.Element("Dimension") is not null,
            IsSettable = !isFixed && (start is not null || causality is FmuVariable.Input or FmuVariable.Parameter),
        };
    }

    private static IEnumerable<XElement> Children(XElement root, string list) => root.Element(list)?.Elements() ?? [];

    private static string? Value(XElement? element, string attribute) =>
        element?.Attribute(attribute)?.Value is { Length: > 0 } value ? value : null;

    private static string Required(XElement element, string attribute) =>
        Value(element, attribute) ?? throw Faulty(element, $"{element.Name.LocalName} has no {attribute}.");

    private static XmlException Faulty(IXmlLineInfo place, string cause) =>
        new(cause, innerException: null, place.LineNumber, place.LinePosition);
}
