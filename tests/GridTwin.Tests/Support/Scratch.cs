namespace GridTwin.Tests;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<System.Diagnostics.Process> _owned = [];

    public string Root { get; } = Directory.CreateTempSubdirectory("gridtwin-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string content)
    {
        File.WriteAllText(this[name], content);
        return this[name];
    }

    /// <summary>Has a process that would not end by itself killed with the folder, should a test fail first.</summary>
    public void Own(System.Diagnostics.Process process) =>
        _owned.Add(System.Diagnostics.Process.GetProcessById(process.Id));

    public void Dispose()
    {
        foreach (var process in _owned)
        {
            process.Kill();
            process.Dispose();
        }

        Directory.Delete(Root, recursive: true);
    }
}
