using System.Security.Cryptography;
using System.Xml;

namespace GridTwin.Files;

/// <summary>An FMU as it is on the disk. Opening it runs none of its code.</summary>
internal sealed record FmuFile(FmuArchive Archive, ModelDescription Description)
{
    public static bool IsNamed(string path) => path.EndsWith(".fmu", StringComparison.OrdinalIgnoreCase);

    /// <summary>Problems are reported at <paramref name="namedAt"/>, where the path was written.</summary>
    public static FmuFile Read(string path, SourceLocation namedAt)
    {
        using var stream = StoredFile.Opener(path, namedAt)();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Decode(bytes, path, namedAt);
    }

    public static FmuFile Decode(byte[] bytes, string path, SourceLocation namedAt)
    {
        try
        {
            var file = new InputFile(Path.GetFullPath(path), Convert.ToHexStringLower(SHA256.HashData(bytes)));
            var archive = new FmuArchive(file, bytes);
            return new FmuFile(archive, DescriptionReader.Read(archive.ReadDescription(), path, namedAt));
        }
        catch (XmlException exception)
        {
            throw Unusable($"Its {FmuArchive.DescriptionPath} is faulty: {exception.Message}");
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            // The library throws many kinds of exception for a damaged zip file.
            throw Unusable(exception.Message);
        }

        InputException Unusable(string cause) =>
            new(
                namedAt,
                $"{path} is not a usable FMU. {cause}",
                "Export it again, for co-simulation in FMI 2.0 or 3.0."
            );
    }

    /// <summary>A missing library is only a warning, because a plan or an ideal run needs none.</summary>
    public List<Problem> Warnings(SourceLocation namedAt) =>
        Archive.LibraryOf(Description) is null
            ? [Archive.MissingLibrary(Description, namedAt) with { IsWarning = true }]
            : [];
}
