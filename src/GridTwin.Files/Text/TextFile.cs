using System.Security.Cryptography;
using System.Text;

namespace GridTwin.Files;

/// <summary>A user's file, decoded. Every reader gets its text from here.</summary>
internal sealed record TextFile(string Name, string FullPath, string Sha256, string Content)
{
    /// <summary>Faults are reported at <paramref name="namedAt"/>, where the path was written.</summary>
    public static TextFile Read(string path, SourceLocation namedAt, ProblemList problems, string? sheet = null) =>
        Decode(ReadBytes(path, namedAt), path, namedAt, problems, sheet);

    public static TextFile Decode(
        byte[] stored,
        string path,
        SourceLocation namedAt,
        ProblemList problems,
        string? sheet
    )
    {
        var bytes = ArchiveExtractor.Unpack(stored, path, namedAt, sheet);
        var encoding = MarkedEncoding(bytes);

        // Numbers and times are the same in every legacy code page, so the choice can only change how a name is shown.
        var content = (encoding ?? ArchiveExtractor.Windows1252).GetString(bytes);
        if (content.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                namedAt,
                $"{path} is not a text file.",
                "Save it as text, or as CSV or XLSX for a table."
            );
        }

        content = content
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A');
        if (encoding is null)
        {
            var line = content.TakeWhile(char.IsAscii).Count(letter => letter == '\n') + 1;
            problems.Warn(
                new(path, line),
                "The file is not UTF-8, and is read as Windows-1252.",
                "If names look wrong, save it as UTF-8."
            );
        }

        return new(path, Path.GetFullPath(path), Convert.ToHexStringLower(SHA256.HashData(stored)), content);
    }

    public SourceLocation At(int line) => new(Name, line);

    private static byte[] ReadBytes(string path, SourceLocation namedAt)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException(namedAt, $"{path} is a folder.", "Name a file in it.");
            if (new FileInfo(path).Length > InputLimits.Bytes)
            {
                throw new InputException(
                    namedAt,
                    $"{path} is larger than {InputLimits.Bytes / 1_000_000} MB.",
                    "Cut it down to the period that you need."
                );
            }

            return File.ReadAllBytes(path);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path));
            var nearest = Directory.Exists(folder)
                ? Spelling.Nearest(
                    Path.GetFileName(path),
                    Directory.EnumerateFiles(folder).Select(Path.GetFileName).OfType<string>().Order()
                )
                : null;
            throw new InputException(
                namedAt,
                $"There is no file {path}.",
                nearest is null
                    ? "Check the path. Paths in a twin are relative to the twin file."
                    : $"Did you mean '{nearest}'?"
            );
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

    /// <summary>The encoding that the bytes themselves show, if they show one.</summary>
    private static Encoding? MarkedEncoding(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
}
