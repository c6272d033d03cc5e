using System.IO.Compression;
using System.Runtime.InteropServices;

namespace GridTwin.Model;

/// <summary>
/// The zip file of an FMU. It exists only if all its paths stay within its folder and its sizes are within the limits,
/// so it is safe to unpack.
/// </summary>
internal sealed class FmuArchive
{
    public const string DescriptionPath = "modelDescription.xml";

    private const int MaxDescriptionBytes = 100_000_000;
    private const int MaxEntries = 50_000;
    private const long MaxUnpackedBytes = 2_000_000_000;
    private const string BinariesFolder = "binaries/";

    private readonly byte[] _bytes;
    private readonly List<string> _paths;

    /// <exception cref="InvalidDataException">It is damaged, too large or unsafe.</exception>
    public FmuArchive(InputFile file, byte[] bytes)
    {
        File = file;
        _bytes = bytes;
        using var zip = Open();
        if (zip.Entries.Count > MaxEntries)
            throw new InvalidDataException($"It holds more than {MaxEntries:N0} files.");

        // A compressed entry is cut off at its stated length, and a stored one is as long as it is in the archive.
        if (zip.Entries.Sum(entry => (double)Math.Max(entry.Length, entry.CompressedLength)) > MaxUnpackedBytes)
            throw new InvalidDataException($"It unpacks to more than {MaxUnpackedBytes / 1_000_000_000} GB.");

        _paths = [.. zip.Entries.Select(PathOf)];
        if (_paths.Find(LeavesFolder) is { } unsafePath)
            throw new InvalidDataException($"Its path {Spelling.Quote(unsafePath)} leads out of its folder.");
    }

    public InputFile File { get; }

    public string Name => Path.GetFileName(File.Path);

    /// <summary>The platforms for which it has a library.</summary>
    public IEnumerable<string> Platforms =>
        _paths
            .Where(path => path.StartsWith(BinariesFolder, StringComparison.Ordinal))
            .Select(path => path.Split('/'))
            .Where(parts => parts is [_, _, { Length: > 0 }])
            .Select(parts => parts[1])
            .Distinct();

    /// <summary>The path of the library for this machine within the archive. Null if it has none.</summary>
    public string? LibraryOf(ModelDescription description)
    {
        var platform = ThisPlatform();
        return platform
            .Folders.Select(folder => $"{BinariesFolder}{folder}/{description.Identifier}{platform.Extension}")
            .FirstOrDefault(_paths.Contains);
    }

    public Problem MissingLibrary(ModelDescription description, SourceLocation namedAt)
    {
        var platform = ThisPlatform();
        var folder = description.Version == 2 ? platform.Folders[^1] : platform.Folders[0];
        var others = Platforms.Any() ? $"It has binaries for: {string.Join(", ", Platforms)}." : "It has no binaries.";
        return new Problem(
            namedAt,
            $"{Name} cannot run on this machine, which needs {BinariesFolder}{folder}/{description.Identifier}"
                + $"{platform.Extension}. {others}",
            $"Export it for {folder}, or compile its sources for that platform."
        );
    }

    public byte[] ReadDescription()
    {
        using var zip = Open();
        var entry = zip.Entries.FirstOrDefault(candidate => PathOf(candidate) == DescriptionPath)
            ?? throw new InvalidDataException($"It has no {DescriptionPath}.");
        if (entry.Length > MaxDescriptionBytes)
        {
            throw new InvalidDataException(
                $"Its {DescriptionPath} is larger than {MaxDescriptionBytes / 1_000_000} MB."
            );
        }

        using var stream = entry.Open();
        var xml = new byte[entry.Length];
        stream.ReadExactly(xml);
        return xml;
    }

    /// <summary>Every entry becomes a plain file, so a link in the archive cannot lead elsewhere.</summary>
    public void UnpackInto(string folder)
    {
        const int OwnerMayExecute = (int)UnixFileMode.UserExecute << 16;

        using var zip = Open();
        foreach (var entry in zip.Entries)
        {
            var path = Path.Join(folder, PathOf(entry));
            Directory.CreateDirectory(Path.GetDirectoryName(path) ?? folder);
            if (Directory.Exists(path))
                continue;

            using var source = entry.Open();
            using var target = System.IO.File.Create(path);
            source.CopyTo(target);

            // Some FMUs start a program that they bring along.
            if (!OperatingSystem.IsWindows() && (entry.ExternalAttributes & OwnerMayExecute) != 0)
                System.IO.File.SetUnixFileMode(path, System.IO.File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }
    }

    /// <summary>Some exporters write backslashes, or start each path with "./".</summary>
    private static string PathOf(ZipArchiveEntry entry)
    {
        var path = entry.FullName.Replace('\\', '/');
        return path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path;
    }

    /// <summary>Windows drops spaces at the end of a name, and reads a colon as a drive or a stream.</summary>
    private static bool LeavesFolder(string path) =>
        path.StartsWith('/')
        || path.AsSpan().ContainsAny(':', '\0')
        || path.Split('/').Any(part => part.Trim() == "..");

    /// <summary>The folders are FMI 3's name for the platform, and then FMI 2's if it has one of its own.</summary>
    private static (string[] Folders, string Extension) ThisPlatform()
    {
        var isArm = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
        var processor = isArm ? "aarch64" : "x86_64";
        if (OperatingSystem.IsWindows())
            return ([$"{processor}-windows", "win64"], ".dll");
        if (OperatingSystem.IsMacOS())
            return ([$"{processor}-darwin", "darwin64"], ".dylib");
        return (isArm ? ["aarch64-linux"] : ["x86_64-linux", "linux64"], ".so");
    }

    private ZipArchive Open() => new(new MemoryStream(_bytes));
}
