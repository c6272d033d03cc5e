using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace GridTwin.Files;

/// <summary>Takes the text out of a gzip file, a zip file that holds one file, or a workbook.</summary>
internal static class ArchiveExtractor
{
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    /// <summary>Other bytes come back as they are. A sheet comes back as CSV, with a line for each of its rows.</summary>
    public static byte[] Unpack(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        try
        {
            return bytes switch
            {
                [0x1F, 0x8B, ..] => FromGzip(bytes, path, namedAt),
                [0x50, 0x4B, 3, 4, ..] => FromZip(bytes, path, namedAt, sheet),
                [0xD0, 0xCF, 0x11, 0xE0, ..] => FromWorkbook(bytes, path, namedAt, sheet),
                _ => bytes,
            };
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            // The libraries throw many kinds of exception for a damaged file.
            throw Damaged(path, namedAt, exception.Message);
        }
    }

    private static InputException Damaged(string path, SourceLocation namedAt, string why) =>
        new(
            namedAt,
            $"{path} is damaged, cut short or locked with a password. {why}",
            "Download or export it again, or save it as CSV."
        );

    private static InputException TooLarge(string path, SourceLocation namedAt) =>
        new(
            namedAt,
            $"{path} unpacks to more than {InputLimits.Bytes / 1_000_000} MB.",
            "Cut it down to the period that you need."
        );

    /// <summary>It is unpacked once only to count, so that a bomb costs no memory.</summary>
    private static byte[] FromGzip(byte[] bytes, string path, SourceLocation namedAt)
    {
        GZipStream Open() => new(new MemoryStream(bytes), CompressionMode.Decompress);
        var (size, buffer) = (0L, new byte[1 << 16]);
        using (var counted = Open())
        {
            while (counted.Read(buffer) is > 0 and var read)
            {
                if ((size += read) > InputLimits.Bytes)
                    throw TooLarge(path, namedAt);
            }
        }

        // The stream ends without a word where the file is cut short. Its last four bytes give the size of its last part.
        if (bytes.Length < 18 || BitConverter.ToUInt32(bytes, bytes.Length - 4) > size)
            throw Damaged(path, namedAt, "It ends too early.");
        using var stream = Open();
        return ReadAll(stream, size);
    }

    private static byte[] FromZip(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > InputLimits.Bytes)
            throw TooLarge(path, namedAt);
        if (archive.GetEntry("[Content_Types].xml") is not null)
            return FromWorkbook(bytes, path, namedAt, sheet);

        var files = archive
            .Entries.Where(entry =>
                entry.Name.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal)
            )
            .ToList();
        if (files is not [var only])
        {
            throw new InputException(
                namedAt,
                $"{path} holds {Text.Count(files.Count, "file")}.",
                "Unpack it, and name the one that you mean."
            );
        }

        using var stream = only.Open();
        return ReadAll(stream, only.Length);
    }

    private static byte[] ReadAll(Stream stream, long size)
    {
        var all = new byte[size];
        stream.ReadExactly(all);
        return all;
    }

    private static byte[] FromWorkbook(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        // The library asks for a legacy code page whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(
            new MemoryStream(bytes),
            new() { FallbackEncoding = Windows1252 }
        );
        var filled = new List<string>();
        do
        {
            if (reader.RowCount > 0)
                filled.Add(reader.Name);
        } while (reader.NextResult());

        var chosen = (
            sheet is null
                ? filled.Count == 1
                    ? filled[0]
                    : null
                : filled.Find(name => name.Equals(sheet, StringComparison.OrdinalIgnoreCase))
        )
            ?? throw new InputException(
                namedAt,
                sheet is null
                    ? $"{path} has {Text.Count(filled.Count, "sheet")} with data."
                    : $"{path} has no sheet {Spelling.Quote(sheet)} with data.",
                filled.Count == 0
                    ? "Check that this is the right file."
                    : $"Add 'sheet:' beside 'file', with one of: {string.Join(", ", filled.Select(Spelling.Quote))}."
            );
        reader.Reset();
        while (reader.Name != chosen)
            reader.NextResult();
        if ((long)reader.RowCount * reader.FieldCount > InputLimits.Bytes / 2)
            throw TooLarge(path, namedAt);

        var csv = new StringBuilder();
        while (reader.Read())
        {
            csv.AppendJoin(',', Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader.GetValue(column))))
                .Append('\n');
            if (csv.Length > InputLimits.Bytes)
                throw TooLarge(path, namedAt);
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    // A workbook keeps a time as a fraction of a day, which is rarely a whole second.
    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime time => time.AddMilliseconds(500)
                .ToString(time.Year < 1905 ? "HH:mm:ss" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            TimeSpan span => FormattableString.Invariant(
                $"{(int)(span += TimeSpan.FromMilliseconds(500)).TotalHours:00}:{span.Minutes:00}:{span.Seconds:00}"
            ),
            string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
