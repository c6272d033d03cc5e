using System.Xml;

namespace GridTwin.Files;

/// <summary>An element of an XML file, once it has ended. Names are without their namespaces.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Parent">The name of the element that holds it.</param>
/// <param name="Text">Its own text, or the address of a link.</param>
/// <param name="Line">The line on which it starts.</param>
internal readonly record struct XmlElementEnd(string Name, string Parent, string Text, int Line);

/// <summary>Streams an XML file to the reader of its standard. No DTD is read, so no entity is ever resolved.</summary>
internal static class XmlTable
{
    private const string LinkName = "link";

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        CloseInput = true,
        IgnoreComments = true,
        IgnoreWhitespace = true,
        IgnoreProcessingInstructions = true,
    };

    /// <summary>Some CSV files put the names of their columns in angle brackets.</summary>
    public static bool Recognises(ReadOnlySpan<char> start) =>
        start is ['<', '?' or '!', ..]
        || (
            start is ['<', ..]
            && (start.Contains("</", StringComparison.Ordinal) || start.Contains("xmlns", StringComparison.Ordinal))
        );

    public static Table Read(TextFile file)
    {
        try
        {
            var root = RootName(file);
            if (root.EndsWith("MarketDocument", StringComparison.Ordinal))
                return EntsoeDocument.Read(file);
            if (root is "feed" or "entry")
                return GreenButtonFeed.Read(file);
            throw new InputException(
                file.At(1),
                $"The XML file holds {Spelling.Quote(root)}, "
                    + "which is neither an ENTSO-E document nor a Green Button feed.",
                "Download or save the data as CSV or XLSX."
            );
        }
        catch (XmlException exception)
        {
            throw Invalid(file, exception);
        }
    }

    /// <summary>Each element as it ends, and so after all that it holds.</summary>
    public static IEnumerable<XmlElementEnd> Elements(TextFile file)
    {
        using var reader = Open(file);
        var open = new Stack<XmlElementEnd>();
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                var line = ((IXmlLineInfo)reader).LineNumber;
                if (open.Count >= InputLimits.MaxNesting)
                    throw InputLimits.NestedTooDeeply(file.At(line), "XML");

                var parent = open.TryPeek(out var outer) ? outer.Name : "";
                var address = reader.LocalName == LinkName ? reader.GetAttribute("href") : null;
                open.Push(new XmlElementEnd(reader.LocalName, parent, address ?? "", line));
            }

            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                open.Push(open.Pop() with { Text = reader.Value.Trim() });
            else if (reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement)
                yield return open.Pop();
        }
    }

    private static XmlReader Open(TextFile file)
    {
        // A declaration must come first, but people paste documents in after a blank line.
        var text = file.OpenText();
        while (text.Peek() is ' ' or '\t' or '\r' or '\n' or '\uFEFF')
            text.Read();
        return XmlReader.Create(text, Settings);
    }

    private static string RootName(TextFile file)
    {
        using var reader = Open(file);
        reader.MoveToContent();
        return reader.LocalName;
    }

    private static InputException Invalid(TextFile file, XmlException exception)
    {
        var place = file.At(Math.Max(1, exception.LineNumber));
        if (!exception.Message.Contains("DTD is prohibited", StringComparison.Ordinal))
        {
            return new InputException(
                place,
                $"The XML is not valid: {exception.Message}",
                "If the download was cut short, fetch it again."
            );
        }

        return new InputException(
            place,
            "The file has a DOCTYPE, which is not read, since it can refer to other files and addresses.",
            "If this is a web page, download the data itself. Otherwise, remove the DOCTYPE."
        );
    }
}
