namespace GridTwin.Reporting;

/// <summary>Writes files under temporary names, and gives them their own only when all are whole.</summary>
internal static class SafeFiles
{
    public static void WriteOne(string path, string text) =>
        Write(
            Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".",
            [OutputFile.Of(Path.GetFileName(path), text)],
            CancellationToken.None
        );

    public static void Write(string folder, IEnumerable<OutputFile> files, CancellationToken cancellation)
    {
        using var writing = Telemetry.Traces.StartActivity("write")?.SetTag("gridtwin.destination", "folder");
        var staged = files
            .Select(file => (File: file, Temporary: Path.Combine(folder, $".{file.Name}.{Path.GetRandomFileName()}")))
            .ToList();
        DiskErrors.Guarded(folder, () =>
        {
            Directory.CreateDirectory(folder);
            try
            {
                // Side by side, since a year's tables take as long to format as to simulate.
                Task.WhenAll(staged.Select(each => Task.Run(() => Stage(each.File, each.Temporary), cancellation)))
                    .GetAwaiter()
                    .GetResult();
                cancellation.ThrowIfCancellationRequested();
                foreach (var (file, temporary) in staged)
                    File.Move(temporary, Path.Combine(folder, file.Name), overwrite: true);
            }
            finally
            {
                foreach (var (_, temporary) in staged.Where(each => File.Exists(each.Temporary)))
                    File.Delete(temporary);
            }
        });
    }

    /// <summary>Finds out before the work whether its results could be written, and leaves nothing behind.</summary>
    public static void RequireWritable(string folder) => DiskErrors.Guarded(folder, () =>
        {
            var nearest = Path.GetFullPath(folder);
            while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
                nearest = parent;
            using var probe = File.Create(
                Path.Combine(nearest, $".{Path.GetRandomFileName()}"),
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
            probe.WriteByte(0);
        });

    private static void Stage(OutputFile file, string temporary)
    {
        using var writer = new StreamWriter(
            temporary,
            new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                BufferSize = 1 << 16,
            }
        );
        file.Write(writer);
    }
}
