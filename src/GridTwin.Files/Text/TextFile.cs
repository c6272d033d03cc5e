using System.Security.Cryptography;
using System.Text;

namespace GridTwin.Files;

/// <summary>
/// A user's file, unpacked and decoded. Every reader gets its text from here. The text is not kept, so a large table
/// can be read as a stream.
/// </summary>
internal sealed class TextFile
{
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    private readonly Func<Stream> _open;
    private readonly TextSurvey _survey;

    private TextFile(string name, string fullPath, string sha256, Func<Stream> open)
    {
        Name = name;
        FullPath = fullPath;
        Sha256 = sha256;
        _open = open;
        _survey = TextSurvey.Of(open);
    }

    public string Name { get; }

    public string FullPath { get; }

    public string Sha256 { get; }

    public int LineCount => _survey.LineCount;

    /// <summary>Problems are reported at <paramref name="namedAt"/>, where the path was written.</summary>
    public static TextFile Read(string path, SourceLocation namedAt, ProblemList problems, string? sheet = null) =>
        Decode(StoredFile.Opener(path, namedAt), path, namedAt, problems, sheet);

    public static TextFile Decode(
        Func<Stream> openStored,
        string path,
        SourceLocation namedAt,
        ProblemList problems,
        string? sheet
    )
    {
        var openUnpacked = ArchiveExtractor.Unpack(openStored, path, namedAt, sheet);
        using var stored = openStored();
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(stored));
        var file = new TextFile(path, Path.GetFullPath(path), sha256, openUnpacked);
        if (file._survey.IsBinary)
        {
            throw new InputException(
                namedAt,
                $"{path} is not a text file.",
                "Save it as text, or as CSV or XLSX for a table."
            );
        }

        if (file._survey.FirstLegacyLine is { } line)
        {
            problems.Warn(
                file.At(line),
                "The file is not UTF-8, and is read as Windows-1252.",
                "If names look wrong, save it as UTF-8."
            );
        }

        return file;
    }

    /// <summary>Text that is not on the disk, under the name that messages give it.</summary>
    public static TextFile Of(string name, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        return new TextFile(name, fullPath: name, sha256: "", () => new MemoryStream(bytes));
    }

    public SourceLocation At(int line) => new(Name, line);

    /// <summary>The text with its own line endings.</summary>
    public TextReader OpenText() =>
        new StreamReader(_open(), _survey.Encoding, detectEncodingFromByteOrderMarks: false);

    /// <summary>The whole text, with a line feed at the end of each line.</summary>
    public string ReadText()
    {
        using var reader = OpenText();
        return Normalise(reader.ReadToEnd());
    }

    /// <summary>As <see cref="ReadText"/>, but at most this many characters.</summary>
    public string ReadStart(int characters)
    {
        using var reader = OpenText();
        var buffer = new char[Math.Min(characters, _survey.CharacterCount)];
        return Normalise(new string(buffer, 0, reader.ReadBlock(buffer)));
    }

    public ReadOnlyMemory<byte> ReadUtf8()
    {
        if (_survey.Encoding is not UTF8Encoding)
            return Encoding.UTF8.GetBytes(ReadText());

        using var stream = _open();
        var copy = new MemoryStream(stream.CanSeek ? (int)stream.Length : _survey.CharacterCount);
        stream.CopyTo(copy);
        var bytes = copy.GetBuffer().AsMemory(0, (int)copy.Length);
        while (bytes.Span.StartsWith(Encoding.UTF8.Preamble))
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        return bytes.TrimEnd((byte)DosEndOfFile);
    }

    private static string Normalise(string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimStart(ByteOrderMark)
            .TrimEnd(DosEndOfFile);
}
