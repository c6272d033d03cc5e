using System.IO.Compression;

namespace GridTwin.Files;

/// <summary>Takes the text out of a gzip file, a zip file or a workbook.</summary>
internal static class ArchiveExtractor
{
    private const int GzipHeaderAndTrailerBytes = 18;
    private const int BufferBytes = 64 * 1024;
    private const int MaxFilesListed = 20;

    // An XLSX workbook is a zip file with this entry.
    private const string WorkbookEntry = "[Content_Types].xml";

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>A workbook's sheet comes back as CSV. A file in no known container comes back as it is.</summary>
    public static Func<Stream> Unpack(Func<Stream> openStored, string path, SourceLocation namedAt, string? sheet)
    {
        using var stored = openStored();
        var start = new byte[ZipSignature.Length];
        stored.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        try
        {
            if (start.StartsWith(GzipSignature))
                return FromGzip(ReadAll(stored), path, namedAt);
            if (start.StartsWith(ZipSignature))
                return FromZip(ReadAll(stored), path, namedAt, sheet);
            if (start.StartsWith(XlsSignature))
                return FromWorkbook(ReadAll(stored), path, namedAt, sheet);
            return openStored;
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            // The libraries throw many kinds of exception for a damaged file.
            throw Damaged(path, namedAt, exception.Message);
        }
    }

    public static InputException TooLarge(string path, SourceLocation namedAt) =>
        new(
            namedAt,
            $"{path} unpacks to more than {InputLimits.MaxBytes / 1_000_000} MB.",
            "Cut it down to the period that you need."
        );

    private static InputException Damaged(string path, SourceLocation namedAt, string detail) =>
        new(
            namedAt,
            $"{path} is damaged, incomplete or password-protected. {detail}",
            "Download or export it again, or save it as CSV."
        );

    private static Func<Stream> FromWorkbook(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        var csv = WorkbookReader.ToCsv(bytes, path, namedAt, sheet);
        return () => new MemoryStream(csv);
    }

    private static Func<Stream> FromGzip(byte[] bytes, string path, SourceLocation namedAt)
    {
        Stream Open() => new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);

        var size = Measure(Open, path, namedAt);
        return IsTruncatedGzip(bytes, size) ? throw Damaged(path, namedAt, "It ends too early.") : Open;
    }

    /// <summary>Unpacks the file without keeping the result, so that a decompression bomb costs no memory.</summary>
    private static long Measure(Func<Stream> open, string path, SourceLocation namedAt)
    {
        using var stream = open();
        var buffer = new byte[BufferBytes];
        var size = 0L;
        while (true)
        {
            var bytesRead = stream.Read(buffer);
            if (bytesRead == 0)
                return size;
            size += bytesRead;
            if (size > InputLimits.MaxBytes)
                throw TooLarge(path, namedAt);
        }
    }

    /// <summary>
    /// <see cref="GZipStream"/> ends silently where a file is cut short. In a whole file, the last four bytes hold the
    /// size of the last member, which cannot exceed the size of them all.
    /// </summary>
    private static bool IsTruncatedGzip(byte[] bytes, long unpackedSize) =>
        bytes.Length < GzipHeaderAndTrailerBytes
        || BitConverter.ToUInt32(bytes, bytes.Length - sizeof(uint)) > unpackedSize;

    private static Func<Stream> FromZip(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > InputLimits.MaxBytes)
            throw TooLarge(path, namedAt);
        if (archive.GetEntry(WorkbookEntry) is not null)
            return FromWorkbook(bytes, path, namedAt, sheet);

        var name = ChooseFile([.. archive.Entries.Where(IsUserFile)], sheet, path, namedAt);
        Stream Open() => new ZipArchive(new MemoryStream(bytes)).Entries.First(entry => entry.FullName == name).Open();

        Measure(Open, path, namedAt);
        return Open;
    }

    private static string ChooseFile(List<ZipArchiveEntry> files, string? wanted, string path, SourceLocation namedAt)
    {
        var matches = files.FindAll(file => wanted is null || wanted == file.FullName || wanted == file.Name);
        if (matches is [var match])
            return match.FullName;
        if (files is [var only])
            return only.FullName;

        var which = wanted is null ? "" : $" called {Spelling.Quote(wanted)}";
        var names = string.Join(", ", files.Take(MaxFilesListed).Select(file => Spelling.Quote(file.FullName)));
        throw new InputException(
            namedAt,
            $"{path} holds {Text.Count(matches.Count, "file")}{which}.",
            files.Count == 0
                ? "Check that this is the right file."
                : $"Unpack it, or add 'sheet:' beside 'file' (or --sheet), with one of: {names}."
        );
    }

    /// <summary>False for folders, and for the metadata that macOS adds to a zip file.</summary>
    private static bool IsUserFile(ZipArchiveEntry entry) =>
        entry.Name.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal);

    private static byte[] ReadAll(Stream stream)
    {
        var bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return bytes;
    }
}
