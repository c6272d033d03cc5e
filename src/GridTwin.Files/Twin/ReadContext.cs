namespace GridTwin.Files;

/// <summary>What the readers of one twin share: its time, its problems and the files that it has opened.</summary>
internal sealed class ReadContext(string twinPath, ProblemList problems)
{
    private static readonly TimeGrid StandInTime = new(
        Instant.FromUtc(2000, 1, 1, 0, 0),
        Duration.FromHours(1),
        1,
        DateTimeZone.Utc
    );
    private readonly OrderedDictionary<(string Path, string? Sheet), TextFile> _files = [];
    private readonly Dictionary<(string Path, string? Sheet), Table> _tables = [];
    private readonly Dictionary<Node, Node> _resolved = [];
    private TimeGrid? _time;

    public ProblemList Problems => problems;

    /// <summary>False where <c>time:</c> is faulty. Checks against the run's time are then left out.</summary>
    public bool HasTime => _time is not null;

    public TimeGrid Time => _time ?? StandInTime;

    public string? Currency { get; set; }

    /// <summary>Of times that have no offset and no zone of their own.</summary>
    public DateTimeZone Zone => SiteZone ?? Time.Zone;

    /// <summary>For a file that is read without a twin.</summary>
    public DateTimeZone? SiteZone { get; set; }

    /// <summary>Spells a key of a data file, and its value, for a message.</summary>
    public Func<string, string, string> HowToState { get; init; } = (key, value) => $"'{key}: {value}' beside 'file'";

    /// <summary>By the paths as they are written. Where there are any such, this machine's own files are never opened.</summary>
    public IReadOnlyDictionary<string, byte[]>? SentFiles { get; init; }

    public Weather Weather { get; set; } = Weather.None;

    public IEnumerable<TextFile> Files => _files.Values;

    /// <summary>For each node that depends on where the twin lies, one that does not.</summary>
    public IReadOnlyDictionary<Node, Node> Resolved => _resolved;

    /// <summary>Where the twin first names an outside program.</summary>
    public SourceLocation? FirstProgram { get; private set; }

    public void SetTime(TimeGrid time) => _time = time;

    public bool IsInRun(Instant time) => HasTime && time >= Time.Start && time < Time.End;

    public TextFile Open(Field field, string? sheet = null)
    {
        if (field.AsText("a path") is not { } written || field.Node is null)
            throw new InputException([]);

        // A twin written on Windows should open elsewhere.
        var path = Path.Combine(Path.GetDirectoryName(twinPath) ?? "", written.Replace('\\', '/'));
        if (!_files.TryGetValue((path, sheet), out var file))
        {
            _files[(path, sheet)] = file = SentFiles is null
                ? TextFile.Read(path, field.Place, problems, sheet)
                : TextFile.Decode(
                    SentFiles.GetValueOrDefault(written)
                        ?? throw new InputException(
                            field.Place,
                            $"{Spelling.Quote(written)} was not sent.",
                            "Name it in the twin."
                        ),
                    path,
                    field.Place,
                    problems,
                    sheet
                );
        }

        _resolved[field.Node] = new ScalarNode(field.Place, file.FullPath, isQuoted: true);
        return file;
    }

    /// <summary>A program starts in the twin's folder, unless it names another.</summary>
    public OutsideProgram Program(Field field)
    {
        var twinFolder = Path.GetDirectoryName(Path.GetFullPath(twinPath)) ?? "";
        var program =
            field.Node is MapNode
                ? field.AsSection(section => new OutsideProgram(
                    section.Required("command").AsText() ?? "",
                    Path.GetFullPath(section.Optional("folder")?.AsText() ?? ".", twinFolder)
                ))
                : new(field.AsText("a command line") ?? "", twinFolder);
        if (field.Node is { } node)
        {
            _resolved[node] = new MapNode(
                node.Place,
                [Quoted("command", program.Command, node), Quoted("folder", program.Folder, node)]
            );
        }

        FirstProgram ??= field.Place;
        return program;
    }

    private static Entry Quoted(string key, string text, Node at) =>
        new(key, at.Place, new ScalarNode(at.Place, text, isQuoted: true));

    public Table OpenTable(Field field, string? sheet)
    {
        var file = Open(field, sheet);
        return _tables.TryGetValue((file.FullPath, sheet), out var table)
            ? table
            : _tables[(file.FullPath, sheet)] = Table.Read(file);
    }
}
