using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;

namespace GridTwin.Files;

/// <summary>A user's file, unpacked and decoded. Every reader gets its text from here.</summary>
internal sealed record TextFile(string Name, string FullPath, string Sha256, string Content)
{
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    /// <summary>Problems are reported at <paramref name="namedAt"/>, where the path was written.</summary>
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
        var encoding = DetectEncoding(bytes);

        // Numbers and times are the same in every legacy code page, so a wrong guess only changes how names look.
        var decoded = (encoding ?? ArchiveExtractor.Windows1252).GetString(bytes);
        if (decoded.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                namedAt,
                $"{path} is not a text file.",
                "Save it as text, or as CSV or XLSX for a table."
            );
        }

        var content = Normalise(decoded);
        if (encoding is null)
        {
            var firstNonAsciiLine = content.TakeWhile(char.IsAscii).Count(letter => letter == '\n') + 1;
            problems.Warn(
                new SourceLocation(path, firstNonAsciiLine),
                "The file is not UTF-8, and is read as Windows-1252.",
                "If names look wrong, save it as UTF-8."
            );
        }

        var sha256 = Convert.ToHexStringLower(SHA256.HashData(stored));
        return new TextFile(path, Path.GetFullPath(path), sha256, content);
    }

    public SourceLocation At(int line) => new(Name, line);

    private static string Normalise(string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimStart(ByteOrderMark)
            .TrimEnd(DosEndOfFile);

    private static byte[] ReadBytes(string path, SourceLocation namedAt)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException(namedAt, $"{path} is a folder.", "Name a file in it.");
            if (new FileInfo(path).Length > InputLimits.MaxBytes)
            {
                throw new InputException(
                    namedAt,
                    $"{path} is larger than {InputLimits.MaxBytes / 1_000_000} MB.",
                    "Cut it down to the period that you need."
                );
            }

            return File.ReadAllBytes(path);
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

    /// <summary>
    /// Goes by the byte order mark, or by the zero bytes of ASCII text in UTF-16. Null if the bytes are not Unicode.
    /// </summary>
    private static Encoding? DetectEncoding(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
}
