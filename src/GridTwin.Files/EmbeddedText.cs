namespace GridTwin.Files;

/// <summary>Reads the text files that are built into this assembly: templates and key descriptions.</summary>
internal static class EmbeddedText
{
    /// <summary>The file's text with Unix line endings, or null if there is no such file.</summary>
    public static string? Read(string fileName)
    {
        if (typeof(EmbeddedText).Assembly.GetManifestResourceStream(fileName) is not { } stream)
            return null;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
