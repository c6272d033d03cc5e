namespace GridTwin.Tests;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Workplace => At("twins/workplace.yaml");

    public static string At(string path) => Path.Combine(Root, path);

    public static string Case(string path) => At($"tests/GridTwin.Tests/cases/{path}");

    /// <summary>Twins on third-party data, which is kept beside the checkout and not in it.</summary>
    public static string RealCase(string name) => Shared($"cases/real/{name}");

    public static string Shared(string name)
    {
        var path = At($"../shared/{name}");
        Assert.SkipUnless(File.Exists(path), "The third-party data in ../shared is not here.");
        return path;
    }

    /// <summary>
    /// The command of the compose service that starts with this word, with what only Docker has replaced.
    /// </summary>
    public static string[] ComposeCommand(string first, Dictionary<string, string> replacements) =>
        [
            .. File.ReadLines(At("docker-compose.yml"))
                .Single(line => line.Contains($"command: [\"{first}\"", StringComparison.Ordinal))
                .Split('"')
                .Where((_, index) => index % 2 == 1)
                .Select(word =>
                    word == "twins/workplace.yaml" ? Workplace : replacements.GetValueOrDefault(word, word)
                ),
        ];

    /// <summary>A program on the PATH. Its absence skips a test, except in CI, which installs it.</summary>
    public static string Tool(params string[] names) => OnPath(names).FirstOrDefault() ?? Missing(names[0]);

    public static IEnumerable<string> OnPath(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).Where(File.Exists);
    }

    /// <summary>Skips the test, or in CI fails it.</summary>
    public static string Missing(string tool)
    {
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("GRIDTWIN_REQUIRE_TOOLS") is null,
            $"{tool} is not installed."
        );
        throw new FileNotFoundException($"{tool} is not installed.");
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "GridTwin.sln"))
            ? folder
            : FindRoot(Directory.GetParent(folder.TrimEnd(Path.DirectorySeparatorChar))!.FullName);
}
