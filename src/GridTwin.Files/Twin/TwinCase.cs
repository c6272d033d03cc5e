namespace GridTwin.Files;

/// <summary>A named variant of a twin.</summary>
internal sealed record TwinCase(string Name, string Description, Twin Twin);
