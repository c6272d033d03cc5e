namespace GridTwin.Reporting;

/// <summary>Writes files under temporary names, and gives them their own only when all are whole.</summary>
internal static class SafeFiles
{
    public static void WriteOne(string path, string text) => Write(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".", [Output.Of(Path.GetFileName(path), text)], CancellationToken.None);

    public static void Write(string folder, IEnumerable<Output> files, CancellationToken cancellation)
    {
        using var writing = Telemetry.Traces.StartActivity("write")?.SetTag("gridtwin.destination", "folder");
        var staged = new List<(string Temporary, string Final)>();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (name, write) in files)
            {
                var temporary = Path.Combine(folder, $".{name}.{Path.GetRandomFileName()}");
                using var writer = new StreamWriter(temporary, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 1 << 16 });
                staged.Add((temporary, Path.Combine(folder, name)));
                write(writer);
                cancellation.ThrowIfCancellationRequested();
            }

            foreach (var (temporary, final) in staged) File.Move(temporary, final, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new OutsideFailureException($"Could not write to {folder}: {exception.Message} Check the free space and the permissions, or choose another place.", exception);
        }
        finally
        {
            foreach (var (temporary, _) in staged) File.Delete(temporary);
        }
    }
}
