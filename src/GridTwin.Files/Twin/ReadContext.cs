namespace GridTwin.Files;

/// <summary>What the readers of one twin share: its time, its problems and the files that it has opened.</summary>
internal sealed class ReadContext(string twinPath, ProblemList problems)
{
    private static readonly TimeGrid StandInTime = new(Instant.FromUtc(2000, 1, 1, 0, 0), Duration.FromHours(1), 1, DateTimeZone.Utc);
    private readonly OrderedDictionary<string, TextFile> _files = [];
    private readonly Dictionary<string, Table> _tables = [];
    private readonly Dictionary<Node, string> _fullPaths = [];
    private TimeGrid? _time;

    public ProblemList Problems => problems;

    /// <summary>False where <c>time:</c> is faulty. Checks against the run's time are then left out.</summary>
    public bool HasTime => _time is not null;

    public TimeGrid Time => _time ?? StandInTime;

    public string? Currency { get; set; }

    public Weather Weather { get; set; } = Weather.None;

    public IEnumerable<TextFile> Files => _files.Values;

    /// <summary>For each node that names a file, the file's full path.</summary>
    public IReadOnlyDictionary<Node, string> FullPaths => _fullPaths;

    public void SetTime(TimeGrid time) => _time = time;

    public bool IsInRun(Instant time) => HasTime && time >= Time.Start && time < Time.End;

    public TextFile Open(Field field)
    {
        if (field.AsText("a path") is not { } written || field.Node is null) throw new InputException([]);

        // A twin written on Windows should open elsewhere.
        var path = Path.Combine(Path.GetDirectoryName(twinPath) ?? "", written.Replace('\\', '/'));
        if (!_files.TryGetValue(path, out var file)) _files[path] = file = TextFile.Read(path, field.Place, problems);
        _fullPaths[field.Node] = file.FullPath;
        return file;
    }

    public Table OpenTable(Field field)
    {
        var file = Open(field);
        return _tables.TryGetValue(file.FullPath, out var table) ? table : _tables[file.FullPath] = Table.Read(file);
    }
}
