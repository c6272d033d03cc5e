using System.Text.Json;

namespace GridTwin.Files;

/// <summary>A JSON file's bytes. It gives the line of each token, and words the errors of its readers.</summary>
internal sealed class JsonText(TextFile file)
{
    private readonly ReadOnlyMemory<byte> _bytes = file.ReadUtf8();
    private int _line = 1;
    private int _countedBytes;

    public Utf8JsonReader NewReader(bool allowsSeveralValues)
    {
        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            AllowMultipleValues = allowsSeveralValues,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = InputLimits.MaxNesting,
        };
        return new Utf8JsonReader(_bytes.Span, options);
    }

    /// <summary>The line of the reader's token, which must not be before the one that was last asked for.</summary>
    public int LineOf(ref Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        _line += _bytes.Span[_countedBytes..start].Count((byte)'\n');
        _countedBytes = start;
        return _line;
    }

    /// <summary>Runs a reader, and turns its failure on bad JSON into a problem with this fix.</summary>
    public T Read<T>(Func<T> read, string fix)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            var line = exception is JsonException { LineNumber: { } fromZero } ? (int)fromZero + 1 : _line;

            // The library has no type of its own for this error.
            if (exception.Message.Contains("maximum configured depth", StringComparison.Ordinal))
                throw InputLimits.NestedTooDeeply(file.At(line), "JSON");
            throw new InputException(file.At(line), "This line is not valid JSON.", fix);
        }
    }
}
