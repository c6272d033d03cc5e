using System.Text;

namespace GridTwin.Files;

/// <summary>What one pass over a file's text shows: its encoding, its size and whether it is text at all.</summary>
internal sealed record TextSurvey(Encoding Encoding, int CharacterCount, int LineCount, bool IsBinary)
{
    private const int BufferSize = 16 * 1024;
    private const int SignatureBytes = 4;
    private const char LastAscii = '\u007F';

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: true,
        throwOnInvalidBytes: true
    );

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    /// <summary>For a file that is not Unicode, the first line that goes beyond ASCII.</summary>
    public int? FirstLegacyLine { get; private init; }

    public static TextSurvey Of(Func<Stream> open)
    {
        try
        {
            return Read(open, UnicodeEncodingOf(open));
        }
        catch (DecoderFallbackException)
        {
            // Numbers and times are the same in every legacy code page, so a wrong guess only changes how names look.
            return Read(open, Windows1252) with { FirstLegacyLine = FirstLineBeyondAscii(open) };
        }
    }

    /// <summary>Goes by the byte order mark, or by the zero bytes of ASCII text in UTF-16.</summary>
    private static Encoding UnicodeEncodingOf(Func<Stream> open)
    {
        using var stream = open();
        var start = new byte[SignatureBytes];
        var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan(0, length) switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => StrictUtf8,
        };
    }

    private static TextSurvey Read(Func<Stream> open, Encoding encoding)
    {
        using var reader = new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: false, BufferSize);
        var buffer = new char[BufferSize];
        var characters = 0;
        var lineFeeds = 0;
        var returns = 0;
        var isBinary = false;
        while (reader.Read(buffer) is var length and > 0)
        {
            var text = buffer.AsSpan(0, length);
            characters += length;
            lineFeeds += text.Count('\n');
            returns += text.Count('\r');
            isBinary |= text.Contains('\0');
        }

        return new TextSurvey(encoding, characters, Math.Max(lineFeeds, returns) + 1, isBinary);
    }

    private static int FirstLineBeyondAscii(Func<Stream> open)
    {
        using var reader = new StreamReader(open(), Windows1252, detectEncodingFromByteOrderMarks: false);
        var line = 1;
        while (reader.Read() is >= 0 and <= LastAscii and var character)
        {
            if (character == '\n' || (character == '\r' && reader.Peek() != '\n'))
                line++;
        }

        return line;
    }
}
