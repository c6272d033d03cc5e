namespace GridTwin.Files;

/// <summary>A twin as loaded, with what is needed to load the same twin again.</summary>
/// <param name="Twin">The twin itself.</param>
/// <param name="Warnings">Problems that did not stop it from loading.</param>
/// <param name="ResolvedYaml">The file with overrides applied, aliases expanded and paths made absolute.</param>
/// <param name="Inputs">The twin file and every file that it refers to.</param>
/// <param name="FirstProgram">Where it first names an outside program.</param>
internal sealed record LoadedTwin(
    Twin Twin,
    IReadOnlyList<Problem> Warnings,
    string ResolvedYaml,
    IReadOnlyList<InputFile> Inputs,
    SourceLocation? FirstProgram
)
{
    /// <summary>Empty unless the twin was loaded with all its cases.</summary>
    public IReadOnlyList<TwinCase> Cases { get; init; } = [];

    /// <summary>Given to a later load of the same twin, it spares that load the parsing of the data files.</summary>
    public DataCache? Cache { get; init; }

    /// <summary>Throws if the twin names a program. A twin may come from anyone, so that needs permission.</summary>
    public void RefusePrograms(string howToAllow)
    {
        if (FirstProgram is { } place)
        {
            throw new InputException(
                place,
                "The twin would start an outside program.",
                $"If you trust the file, {howToAllow}."
            );
        }
    }
}
