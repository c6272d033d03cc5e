namespace GridTwin.Studies;

/// <summary>All that another machine needs to load a twin.</summary>
/// <param name="Yaml">The resolved twin file, which names its data by full paths.</param>
/// <param name="Inputs">The files behind those paths.</param>
/// <param name="StartsPrograms">Whether it names an outside plant model.</param>
/// <param name="Case">The case to apply, or null for the twin as it is written.</param>
/// <param name="Sets">The overrides to apply after the case.</param>
internal sealed record TwinSource(
    string Yaml,
    IReadOnlyList<InputFile> Inputs,
    bool StartsPrograms,
    string? Case,
    IReadOnlyList<string> Sets
);
