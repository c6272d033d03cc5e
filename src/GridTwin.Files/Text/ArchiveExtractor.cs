using System.IO.Compression;
using System.Text;

namespace GridTwin.Files;

/// <summary>Takes the text out of a gzip file, a zip file that holds one file, or a workbook.</summary>
internal static class ArchiveExtractor
{
    private const int GzipHeaderAndTrailerBytes = 18;
    private const int BufferBytes = 64 * 1024;

    // An XLSX workbook is a zip file with this entry.
    private const string WorkbookEntry = "[Content_Types].xml";

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>A workbook's sheet comes back as CSV. Bytes in no known container come back as they are.</summary>
    public static byte[] Unpack(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        try
        {
            if (bytes.AsSpan().StartsWith(GzipSignature))
                return FromGzip(bytes, path, namedAt);
            if (bytes.AsSpan().StartsWith(ZipSignature))
                return FromZip(bytes, path, namedAt, sheet);
            if (bytes.AsSpan().StartsWith(XlsSignature))
                return WorkbookReader.ToCsv(bytes, path, namedAt, sheet);
            return bytes;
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

    private static byte[] FromGzip(byte[] bytes, string path, SourceLocation namedAt)
    {
        var size = MeasureGzip(bytes, path, namedAt);
        if (IsTruncatedGzip(bytes, size))
            throw Damaged(path, namedAt, "It ends too early.");

        using var stream = OpenGzip(bytes);
        return ReadAll(stream, size);
    }

    /// <summary>Unpacks the file without keeping the result, so that a decompression bomb costs no memory.</summary>
    private static long MeasureGzip(byte[] bytes, string path, SourceLocation namedAt)
    {
        using var stream = OpenGzip(bytes);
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

    private static GZipStream OpenGzip(byte[] bytes) => new(new MemoryStream(bytes), CompressionMode.Decompress);

    private static byte[] FromZip(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > InputLimits.MaxBytes)
            throw TooLarge(path, namedAt);
        if (archive.GetEntry(WorkbookEntry) is not null)
            return WorkbookReader.ToCsv(bytes, path, namedAt, sheet);

        var files = archive.Entries.Where(IsUserFile).ToList();
        if (files is not [var only])
        {
            throw new InputException(
                namedAt,
                $"{path} holds {Text.Count(files.Count, "file")}.",
                "Unpack it, and give the path of the file that you want."
            );
        }

        using var stream = only.Open();
        return ReadAll(stream, only.Length);
    }

    /// <summary>False for folders, and for the metadata that macOS adds to a zip file.</summary>
    private static bool IsUserFile(ZipArchiveEntry entry) =>
        entry.Name.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal);

    private static byte[] ReadAll(Stream stream, long size)
    {
        var bytes = new byte[size];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
