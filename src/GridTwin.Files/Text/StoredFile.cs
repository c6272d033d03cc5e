namespace GridTwin.Files;

/// <summary>Opens a user's file on the disk, and says what to do if that fails.</summary>
internal static class StoredFile
{
    private const int BufferBytes = 64 * 1024;

    /// <summary>A function that opens the file at its start, as often as it is called.</summary>
    public static Func<Stream> Opener(string path, SourceLocation namedAt)
    {
        using var stream = Open(path, namedAt);
        if (stream.CanSeek)
            return stream.Length > InputLimits.MaxBytes ? throw TooLarge(path, namedAt) : () => Open(path, namedAt);

        // A pipe can be read only once.
        var bytes = ReadPipe(stream) ?? throw TooLarge(path, namedAt);
        return () => new MemoryStream(bytes);
    }

    /// <summary>Null if it holds more than a file may.</summary>
    private static byte[]? ReadPipe(Stream pipe)
    {
        var copy = new MemoryStream();
        var buffer = new byte[BufferBytes];
        while (pipe.Read(buffer) is var length and > 0)
        {
            if (copy.Length + length > InputLimits.MaxBytes)
                return null;
            copy.Write(buffer, 0, length);
        }

        return copy.ToArray();
    }

    private static InputException TooLarge(string path, SourceLocation namedAt) =>
        new(
            namedAt,
            $"{path} is larger than {InputLimits.MaxBytes / 1_000_000} MB.",
            "Cut it down to the period that you need."
        );

    private static FileStream Open(string path, SourceLocation namedAt)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException(namedAt, $"{path} is a folder.", "Name a file in it.");
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferBytes);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            var fix = NearestFileName(path) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : "Check the path. Paths in a twin are relative to the twin file.";
            throw new InputException(namedAt, $"There is no file {path}.", fix);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                namedAt,
                $"{Spelling.Quote(path)} cannot be read: {exception.Message}",
                "Check the path and its permissions."
            );
        }
    }

    private static string? NearestFileName(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (!Directory.Exists(folder))
            return null;

        var names = Directory.EnumerateFiles(folder).Select(Path.GetFileName).OfType<string>().Order();
        return Spelling.Nearest(Path.GetFileName(path), names);
    }
}
