namespace GridTwin.Files;

/// <summary>
/// Loads a twin file. Overlays, then a case, then overrides are applied to its YAML, and <see cref="TwinReader"/>
/// reads the result.
/// </summary>
internal sealed class TwinFile
{
    // What messages call a twin that is not a file on this machine.
    private const string PlaceholderName = "twin.yaml";

    private readonly TextFile _file;
    private readonly ReadContext _context;
    private readonly IReadOnlyCollection<string> _overrides;

    private TwinFile(TextFile file, ReadContext context, IReadOnlyCollection<string> overrides)
    {
        _file = file;
        _context = context;
        _overrides = overrides;
    }

    private ProblemList Problems => _context.Problems;

    /// <summary>Loads a twin, or throws <see cref="InputException"/> with every problem in it and its data.</summary>
    /// <param name="path">The twin file.</param>
    /// <param name="overrides">Assignments of the form <c>path=value</c>, which are applied after the case.</param>
    /// <param name="caseName">The case to apply. Null is the twin as it is written.</param>
    /// <param name="withCases">
    /// Reads every case as well. The resolved YAML then keeps its cases, and does not include the overrides.
    /// </param>
    /// <param name="overlays">Files that are merged into the twin, in turn, before anything else.</param>
    /// <param name="cache">That of an earlier load of this twin.</param>
    public static LoadedTwin Load(
        string path,
        IReadOnlyCollection<string> overrides,
        string? caseName = null,
        bool withCases = false,
        IEnumerable<string>? overlays = null,
        DataCache? cache = null
    )
    {
        var problems = new ProblemList();
        var file = TextFile.Read(path, new SourceLocation(path, 0), problems);
        var context = new ReadContext(path, problems) { Cache = cache ?? new DataCache() };
        return new TwinFile(file, context, overrides).Read(caseName, withCases, overlays ?? []);
    }

    /// <summary>Loads a resolved twin from another machine, with the files that came with it.</summary>
    public static LoadedTwin LoadSent(
        string yaml,
        IReadOnlyDictionary<string, byte[]> files,
        IReadOnlyCollection<string> overrides,
        string? caseName,
        DataCache? cache = null
    )
    {
        var file = TextFile.Of(PlaceholderName, yaml);
        var context = new ReadContext(PlaceholderName, new ProblemList())
        {
            SentFiles = files,
            Cache = cache ?? new DataCache(),
        };
        return new TwinFile(file, context, overrides).Read(caseName, withCases: false, overlayPaths: []);
    }

    /// <summary>Reads a made-up twin without opening any file, only to see what the readers ask of it.</summary>
    public static Twin Probe(MapNode root, ProblemList problems)
    {
        _ = new CaseReader(root, problems);
        var context = new ReadContext(PlaceholderName, problems) { SentFiles = new Dictionary<string, byte[]>() };
        return TwinReader.Read(root, context, defaultName: "");
    }

    private LoadedTwin Read(string? caseName, bool withCases, IEnumerable<string> overlayPaths)
    {
        var written = ParseTwin();
        var overlays = overlayPaths.Select(OpenOverlay).ToList();
        foreach (var overlay in overlays)
            written = ApplyOverlay(written, overlay);

        var caseReader = new CaseReader(written, Problems);
        var changed = ApplyOverrides(caseReader.Apply(caseName));
        var twin = ReadTwin(changed);
        var cases = withCases ? ReadCases(caseReader) : [];
        if (Problems.HasErrors)
            throw new InputException(Problems.ToList());

        var resolvedYaml = WriteResolved(withCases ? written : (MapNode)changed, twin.Expected.Name);
        return new LoadedTwin(twin, Problems.ToList(), resolvedYaml, ListInputs(overlays), _context.FirstProgram)
        {
            Cases = cases,
            Cache = _context.Cache,
        };
    }

    private MapNode ParseTwin()
    {
        var root = YamlTree.Parse(_file.ReadText(), _file.At, Problems);
        if (root is MapNode map)
            return map;
        throw new InputException(
            root.Place,
            "This is not a twin file.",
            "A twin starts with 'format: 1', 'time:' and 'assets:'."
        );
    }

    private TextFile OpenOverlay(string path) => TextFile.Read(path, new SourceLocation("--overlay", 0), Problems);

    private MapNode ApplyOverlay(MapNode root, TextFile overlay)
    {
        var changes = YamlTree.Parse(overlay.ReadText(), overlay.At, Problems);
        if (Node.Merge(root, changes) is MapNode merged)
            return merged;
        throw new InputException(
            overlay.At(1),
            "This is not an overlay.",
            "An overlay has the keys of a twin, such as 'assets: {battery: {capacity_kwh: 90}}'."
        );
    }

    /// <summary>An override that fails is reported and skipped, so that the others are still checked.</summary>
    private Node ApplyOverrides(Node root)
    {
        foreach (var assignment in _overrides)
            root = Problems.Attempt(() => Overrides.Apply(root, assignment, Problems)) ?? root;
        return root;
    }

    private Twin ReadTwin(Node root) => TwinReader.Read(root, _context, Path.GetFileNameWithoutExtension(_file.Name));

    private List<TwinCase> ReadCases(CaseReader caseReader)
    {
        var cases = new List<TwinCase>();
        foreach (var (name, description) in caseReader.All)
        {
            var twin = Problems.Attempt(() => ReadTwin(ApplyOverrides(caseReader.Apply(name))));
            if (twin is not null)
                cases.Add(new TwinCase(name, description, twin));
        }

        return cases;
    }

    private string WriteResolved(MapNode root, string twinName)
    {
        // The name defaults to the file's, so it is written out for a copy to keep it.
        var name = new ScalarNode(root.Place, twinName, isQuoted: true);
        return YamlText.Write(root.With(new Entry("name", root.Place, name)), _context.Resolved);
    }

    private List<InputFile> ListInputs(List<TextFile> overlays)
    {
        List<TextFile> files = [_file, .. _context.Files, .. overlays];
        var inputs = files.Select(file => new InputFile(file.FullPath, file.Sha256)).Concat(_context.FmuFiles);
        return [.. inputs.DistinctBy(input => input.Path)];
    }
}
