using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GridTwin.Tests;

/// <summary>
/// The manual says what the product does. Its <c>dotnet</c> commands and its C# are run by <c>.ci/package</c>.
/// </summary>
public sealed partial class ManualTests
{
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorial.md")]
    [InlineData("docs/office.md")]
    public async Task Its_commands_exit_and_print_as_shown(string page)
    {
        var shell = Repository.Tool("bash");
        Repository.Tool("python3");
        using var folder = new Scratch();
        foreach (var name in (string[])["twins", "examples"])
            Directory.CreateSymbolicLink(folder[name], Repository.At(name));
        var (printed, commands) = ("", 0);
        foreach (
            var (kind, lines) in Block()
                .Matches(Read(page))
                .Select(block => (block.Groups[1].Value, block.Groups[2].Value.TrimEnd().Split('\n')))
        )
        {
            if (kind == "yaml")
                folder.Write(lines[0].TrimStart('#', ' '), string.Join('\n', lines));
            if (kind == "text")
                Assert.All(lines, line => Assert.Contains(line, printed));
            printed = "";
            foreach (
                var line in lines.Where(line => kind == "sh" && !line.StartsWith("dotnet", StringComparison.Ordinal))
            )
            {
                var script =
                    $"gridtwin() {{ {Processes.GridTwinInShell} \"$@\"; }}; "
                    + $"{line.Replace("--live", "--live --speed 1e6", StringComparison.Ordinal)}";
                var finished = await Processes.Finish(Processes.Start(shell, folder, [], "-c", script));
                Assert.True(
                    finished.ExitCode == (line.Contains("# exits with 1", StringComparison.Ordinal) ? 1 : 0),
                    $"{line}\n{finished.Output}{finished.Error}"
                );
                Assert.DoesNotContain("warning", finished.Error);
                (printed, commands) = (printed + finished.Output, commands + 1);
            }
        }

        Assert.InRange(commands, 5, 20);
    }

    [Fact]
    public void The_page_on_the_office_shows_the_twin_that_is_shipped() =>
        Assert.EndsWith(
            Block().Match(Read("docs/office.md")).Groups[2].Value.Split('\n', 2)[1],
            Read("twins/office.yaml")
        );

    [Fact]
    public void The_reference_is_what_the_schema_gives() =>
        Assert.Equal(TwinReference.Markdown(TwinSchema.Build()), Read("docs/reference.md"));

    [Fact]
    public void Every_described_topic_is_in_the_reference() =>
        Assert.All(KeyTopic.All, topic => Assert.Contains($"\n## {topic.Name}\n", Read("docs/reference.md")));

    [Fact]
    public void Every_page_is_in_the_README_and_every_link_leads_somewhere()
    {
        List<string> pages =
        [
            .. Directory.GetFiles(Repository.At("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
        ];
        Assert.All(pages, page => Assert.Contains($"]({page}) |", Read("README.md")));
        foreach (var page in pages.Append("README.md").Append("CONTRIBUTING.md"))
        {
            Assert.All(Link().Matches(Read(page)), link =>
            {
                var target =
                    link.Groups[1].Length == 0
                        ? page
                        : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(Path.Exists(Repository.At(target)), $"{page}: {link}");
                if (link.Groups[2].Success)
                {
                    Assert.Contains(
                        link.Groups[2].Value,
                        Read(target).Split('\n').Where(line => line.StartsWith('#')).Select(AnchorOf)
                    );
                }
            });
        }
    }

    [Fact]
    public void Every_package_in_the_tool_has_its_notice()
    {
        var libraries = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "gridtwin.deps.json")))![
            "libraries"
        ]!.AsObject();
        List<string> packages =
        [
            .. libraries
                .Where(library => (string?)library.Value!["type"] == "package")
                .Select(library => library.Key.Split('/')[0]),
        ];
        List<string> named = [.. Read("THIRD-PARTY-NOTICES.md").Split('`').Where((_, index) => index % 2 == 1)];

        Assert.Contains("Google.OrTools", packages);
        Assert.All(packages, package =>
            Assert.Contains(named, name => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(name, package))
        );
    }

    private static string Read(string page) => File.ReadAllText(Repository.At(page));

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading
                .TrimStart('#', ' ')
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')
        );

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!http)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
