namespace GridTwin.Reporting;

/// <summary>Writes files under temporary names, and renames them only when all are complete.</summary>
internal static class SafeFiles
{
    private const int BufferCharacters = 16 * 1024;

    public static void WriteOne(string path, string text)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        Write(folder, [OutputFile.Of(Path.GetFileName(path), text)], CancellationToken.None);
    }

    public static void Write(string folder, IEnumerable<OutputFile> files, CancellationToken cancellation)
    {
        using var activity = Telemetry.Traces.StartActivity("write")?.SetTag("gridtwin.destination", "folder");
        var staged = files.Select(file => new StagedFile(file, TemporaryPath(folder, file))).ToList();
        DiskErrors.GuardWrite(folder, () => WriteAndRename(folder, staged, cancellation));
    }

    /// <summary>Finds out before the work whether its results could be written, and leaves nothing behind.</summary>
    public static void RequireWritable(string folder) => DiskErrors.GuardWrite(folder, () => WriteProbe(folder));

    private static string TemporaryPath(string folder, OutputFile file) =>
        Path.Combine(folder, $".{file.Name}.{Path.GetRandomFileName()}");

    private static void WriteAndRename(string folder, List<StagedFile> staged, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        try
        {
            // The files are written in parallel, since a year's tables take as long to format as to simulate.
            var writes = staged.Select(file => Task.Run(() => WriteTemporary(file), cancellation));
            Task.WhenAll(writes).GetAwaiter().GetResult();
            cancellation.ThrowIfCancellationRequested();
            foreach (var file in staged)
                File.Move(file.TemporaryPath, Path.Combine(folder, file.Output.Name), overwrite: true);
        }
        finally
        {
            foreach (var leftOver in staged.Select(file => file.TemporaryPath).Where(File.Exists))
                File.Delete(leftOver);
        }
    }

    private static void WriteTemporary(StagedFile file)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        using var stream = new FileStream(file.TemporaryPath, options);
        using var writer = new StreamWriter(stream, bufferSize: BufferCharacters);
        file.Output.Write(writer);
    }

    private static void WriteProbe(string folder)
    {
        var nearestExisting = Path.GetFullPath(folder);
        while (!Path.Exists(nearestExisting) && Path.GetDirectoryName(nearestExisting) is { } parent)
            nearestExisting = parent;

        var path = Path.Combine(nearestExisting, $".{Path.GetRandomFileName()}");
        using var probe = File.Create(path, bufferSize: 0, FileOptions.DeleteOnClose);
        probe.WriteByte(0);
    }

    private sealed record StagedFile(OutputFile Output, string TemporaryPath);
}
