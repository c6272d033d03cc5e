namespace GridTwin.Files;

/// <summary>Which table of a file the user wants. What is not stated is null, and is detected.</summary>
/// <param name="HowToState">Spells a setting and its value for a message, as a key or as an option.</param>
internal sealed record TableChoice(Func<string, string, string> HowToState)
{
    public const string HeaderLineKey = "header_line";
    public const string BlockKey = "block";
    public const string ListKey = "list";

    /// <summary>The sheet of a workbook, or the file in a zip archive.</summary>
    public string? Sheet { get; init; }

    public int? HeaderLine { get; init; }

    /// <summary>In a file that repeats its header: the number of the block of rows, counted from 1.</summary>
    public int? Block { get; init; }

    /// <summary>The path of a list in a JSON file.</summary>
    public string? List { get; init; }

    /// <summary>
    /// Whether it is an error to name no list where a JSON file has several with the same keys. A twin only gets a
    /// warning, since twins that rely on the first list must go on working.
    /// </summary>
    public bool RefusesLikeLists { get; init; }

    /// <summary>Whether a header without any rows is a table too.</summary>
    public bool MayBeEmpty { get; init; }

    public static TableChoice Read(Section section, ReadContext context) =>
        new(context.HowToState)
        {
            Sheet = section.Optional("sheet")?.AsText(),
            HeaderLine = section.Optional(HeaderLineKey)?.AsWholeNumber(Bounds.Between(1, InputLimits.MaxRows)),
            Block = section.Optional(BlockKey)?.AsWholeNumber(Bounds.Between(1, InputLimits.MaxRows)),
            List = section.Optional(ListKey)?.AsText(),
            RefusesLikeLists = context.RefusesLikeLists,
        };

    /// <summary>Refuses a key that the file's format would ignore.</summary>
    public void RequireFits(TextFile file, bool isJson, bool isXml)
    {
        if (List is not null && !isJson)
            throw new InputException(file.At(1), $"'{ListKey}' is for JSON, and this file is not.", "Leave it out.");
        if ((HeaderLine ?? Block) is not null && (isJson || isXml))
        {
            throw new InputException(
                file.At(1),
                $"'{HeaderLineKey}' and '{BlockKey}' are for CSV files and workbooks, and this file is neither.",
                "Leave them out."
            );
        }
    }
}
