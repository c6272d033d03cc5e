namespace GridTwin.Files;

/// <summary>What the readers of one twin share: its time, its problems and the files that it has opened.</summary>
internal sealed class ReadContext(string twinPath, ProblemList problems)
{
    // Lets the rest of a twin be checked when its own time is faulty.
    private static readonly TimeGrid PlaceholderTime = new(
        Start: Instant.FromUtc(2000, 1, 1, 0, 0),
        Step: Duration.FromHours(1),
        Count: 1,
        DateTimeZone.Utc
    );

    private readonly OrderedDictionary<(string Path, string? Sheet), TextFile> _files = [];
    private readonly Dictionary<(string Path, TableChoice Choice), Table> _tables = [];
    private readonly OrderedDictionary<string, FmuFile> _fmus = [];
    private readonly Dictionary<Node, Node> _resolved = [];
    private TimeGrid? _time;

    public ProblemList Problems => problems;

    /// <summary>False if <c>time:</c> is faulty. Checks against the run's time are then skipped.</summary>
    public bool HasTime => _time is not null;

    public TimeGrid Time => _time ?? PlaceholderTime;

    public string? Currency { get; set; }

    /// <summary>The grid's voltage from line to line. Null for a site that is only a balance of energy.</summary>
    public double? VoltageV { get; set; }

    /// <summary>The zone in which to read times that have no offset and no zone of their own.</summary>
    public DateTimeZone Zone => SiteZone ?? Time.Zone;

    /// <summary>The site's zone, for a data file that is read without a twin.</summary>
    public DateTimeZone? SiteZone { get; set; }

    /// <summary>Tells the user how to give a data file's key a value: in the twin, or on the command line.</summary>
    public Func<string, string, string> HowToState { get; init; } = (key, value) => $"'{key}: {value}' beside 'file'";

    /// <inheritdoc cref="TableChoice.RefusesLikeLists"/>
    public bool RefusesLikeLists { get; set; }

    /// <summary>
    /// The files that came with a twin from another machine, by their paths as written in it. When this is set, this
    /// machine's own files are never opened.
    /// </summary>
    public IReadOnlyDictionary<string, byte[]>? SentFiles { get; init; }

    public DataCache Cache { get; init; } = new();

    public Weather Weather { get; set; } = Weather.None;

    public IEnumerable<TextFile> Files => _files.Values;

    public IEnumerable<InputFile> FmuFiles => _fmus.Values.Select(fmu => fmu.Archive.File);

    /// <summary>For each node that holds a path, a replacement in which the path is absolute.</summary>
    public IReadOnlyDictionary<Node, Node> Resolved => _resolved;

    /// <summary>Where the twin first names an outside program or an FMU.</summary>
    public SourceLocation? FirstProgram { get; private set; }

    public void SetTime(TimeGrid time) => _time = time;

    public bool IsInRun(Instant time) => HasTime && time >= Time.Start && time < Time.End;

    /// <summary>Reports a key that is given although it has no meaning without a voltage.</summary>
    public void RequireVoltage(Field? field)
    {
        if (VoltageV is null && field?.Node is not null)
        {
            field.Error(
                "needs the grid's voltage.",
                "Add 'voltage_v' to the grid: from line to line, such as 400 or 208."
            );
        }
    }

    /// <summary>Opens the file whose path is in the field. Each file is read only once.</summary>
    public TextFile Open(Field field, string? sheet = null)
    {
        var (node, writtenPath, path) = PathIn(field);
        if (!_files.TryGetValue((path, sheet), out var file))
        {
            file = ReadFile(path, writtenPath, field.Place, sheet);
            _files[(path, sheet)] = file;
        }

        _resolved[node] = new ScalarNode(field.Place, file.FullPath, isQuoted: true);
        return file;
    }

    public Table OpenTable(Field field, TableChoice choice, IReadOnlyList<string>? columnNames = null)
    {
        var file = Open(field, choice.Sheet);
        if (!_tables.TryGetValue((file.FullPath, choice), out var table))
        {
            table = Table.Read(file, choice, columnNames);
            _tables[(file.FullPath, choice)] = table;
            problems.AddRange(table.Notes);
        }

        return table;
    }

    /// <summary>
    /// Reads what a section takes from its data file, unless an earlier load has done so for the same keys and bytes.
    /// Null if the reader gives up.
    /// </summary>
    /// <param name="section">Its keys have been read. One is <c>file</c>.</param>
    /// <param name="purpose">Whatever else the result depends on, beyond the twin's time and currency.</param>
    /// <param name="read">Its result must be immutable.</param>
    public T? ReadOnce<T>(Section section, object purpose, Func<T> read)
        where T : class
    {
        if (section.Optional("file") is not { } path)
            return null;

        T ReadOrRecall()
        {
            var sheet = section.Has("sheet") ? section.Optional("sheet")?.AsText() : null;
            var file = Open(path, sheet);
            var keys = section.Self.Node is { } node ? YamlText.OnOneLine(node) : "";
            var key = (
                file.FullPath,
                file.Sha256,
                section.Self.Name,
                section.Self.Place,
                keys,
                _time,
                Currency,
                purpose
            );
            return Cache.GetOrRead(key, problems, read);
        }

        return problems.Attempt(ReadOrRecall);
    }

    /// <summary>Opens the FMU whose path is in the field. It counts as an outside program.</summary>
    public FmuFile OpenFmu(Field field)
    {
        var (node, writtenPath, path) = PathIn(field);
        if (!_fmus.TryGetValue(path, out var file))
        {
            var sent = SentBytes(writtenPath, field.Place);
            file = sent is null ? FmuFile.Read(path, field.Place) : FmuFile.Decode(sent, path, field.Place);
            _fmus[path] = file;
            file.Warnings(field.Place).ForEach(problems.Add);
        }

        _resolved[node] = new ScalarNode(field.Place, file.Archive.File.Path, isQuoted: true);
        FirstProgram ??= field.Place;
        return file;
    }

    /// <summary>Reads an outside program, which starts in the twin's folder unless it names another.</summary>
    public OutsideProgram ReadProgram(Field field)
    {
        var twinFolder = Path.GetDirectoryName(Path.GetFullPath(twinPath)) ?? "";
        var program =
            field.Node is MapNode
                ? field.AsSection(section => ReadCommandAndFolder(section, twinFolder))
                : new OutsideProgram(field.AsText("a command line") ?? "", twinFolder);
        if (field.Node is { } node)
        {
            var command = QuotedEntry("command", program.Command, node.Place);
            var folder = QuotedEntry("folder", program.Folder, node.Place);
            _resolved[node] = new MapNode(node.Place, [command, folder]);
        }

        FirstProgram ??= field.Place;
        return program;
    }

    private static OutsideProgram ReadCommandAndFolder(Section section, string twinFolder)
    {
        var command = section.Required("command").AsText() ?? "";
        var folder = section.Optional("folder")?.AsText() ?? ".";
        return new OutsideProgram(command, Path.GetFullPath(folder, twinFolder));
    }

    private static Entry QuotedEntry(string key, string text, SourceLocation place) =>
        new(key, place, new ScalarNode(place, text, isQuoted: true));

    private (Node Node, string WrittenPath, string Path) PathIn(Field field)
    {
        // The field has reported its own problem, so the exception carries none.
        if (field.AsText("a path") is not { } writtenPath || field.Node is null)
            throw new InputException([]);

        // A twin that was written on Windows should also open elsewhere.
        var path = Path.Combine(Path.GetDirectoryName(twinPath) ?? "", writtenPath.Replace('\\', '/'));
        return (field.Node, writtenPath, path);
    }

    /// <summary>Null unless the twin came from another machine.</summary>
    private byte[]? SentBytes(string writtenPath, SourceLocation place)
    {
        if (SentFiles is null)
            return null;
        return SentFiles.GetValueOrDefault(writtenPath)
            ?? throw new InputException(
                place,
                $"{Spelling.Quote(writtenPath)} was not sent to this worker with the twin.",
                "Refer to the file in the twin itself, so that it is sent along."
            );
    }

    private TextFile ReadFile(string path, string writtenPath, SourceLocation place, string? sheet)
    {
        if (SentBytes(writtenPath, place) is not { } bytes)
            return TextFile.Read(path, place, problems, sheet);
        return TextFile.Decode(() => new MemoryStream(bytes), path, place, problems, sheet);
    }
}
