using System.Globalization;
using GridTwin.Api;

namespace GridTwin.Tests;

/// <summary>The command line on other people's machines and terminals.</summary>
public sealed class SurroundingsTests : IDisposable
{
    private readonly Scratch _folder = new();

    public SurroundingsTests() => _folder.Write("t.yaml", new RandomSite(1).ToYaml());

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_command_s_help_has_an_example_of_that_command()
    {
        var (waiting, seen) = (
            new Queue<string[]>([
                [],
            ]),
            0
        );
        for (; waiting.TryDequeue(out var command); seen++)
        {
            var help = (await Processes.GridTwin(_folder, [.. command, "--help"])).Output.ReplaceLineEndings("\n");
            Assert.Contains($"Example:\n  {string.Join(' ', ["gridtwin", .. command])} ", help);
            foreach (
                var line in help.Split("\n\n")
                    .Where(part => part.StartsWith("Commands:", StringComparison.Ordinal))
                    .SelectMany(part => part.Split('\n').Skip(1))
            )
            {
                waiting.Enqueue([.. command, line.Trim().Split(' ')[0]]);
            }
        }

        Assert.InRange(seen, 20, 40);
        Assert.Matches(@"^\d+\.\d+\.\d+\s*$", (await Processes.GridTwin(_folder, "--version")).Output);
    }

    [Fact]
    public async Task Only_a_terminal_without_NO_COLOR_gets_escape_codes()
    {
        async Task<string> InTerminal(string noColour) =>
            (
                await Processes.Finish(
                    Processes.Start(
                        Repository.Tool("script"),
                        _folder,
                        new() { ["TERM"] = "xterm", ["NO_COLOR"] = noColour },
                        "-qec",
                        $"{Processes.GridTwinInShell} plan t.yaml",
                        "/dev/null"
                    )
                )
            ).Output;
        const string Style = @"\e\[[\d;]*m";
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs util-linux's script.");

        Assert.Matches(Style, await InTerminal(""));
        Assert.DoesNotMatch(Style, await InTerminal("1"));
        Assert.DoesNotContain(
            '\e',
            (
                await Processes.GridTwin(
                    _folder,
                    new Dictionary<string, string> { ["TERM"] = "xterm" },
                    "plan",
                    "t.yaml"
                )
            ).Output
        );
    }

    [Fact]
    public async Task Files_are_the_same_in_German_and_in_another_time_zone()
    {
        async Task<List<string>> Files(string language, string zone)
        {
            await Processes.GridTwin(
                _folder,
                new Dictionary<string, string>
                {
                    ["LANG"] = language,
                    ["LC_ALL"] = language,
                    ["TZ"] = zone,
                },
                "run",
                "t.yaml",
                "--controller",
                "day-ahead",
                "--out",
                language
            );
            return
            [
                .. Directory
                    .GetFiles(_folder[language])
                    .Order()
                    .Select(path => File.ReadAllText(path).Split("\"timing\"")[0]),
            ];
        }

        Assert.Equal(await Files("C", "UTC"), await Files("de_DE.UTF-8", "Pacific/Chatham"));
    }

    [Fact]
    public async Task The_library_gives_the_same_in_a_program_whose_culture_has_decimal_commas()
    {
        async Task<List<object>> Results()
        {
            var result = await SiteTwin
                .Load(_folder["t.yaml"], ["assets.battery.charge_kw=12.5"])
                .RunAsync("llf:margin_kw=2.5");
            return [result.Objective, .. result.Violations.Select(violation => violation.Cause)];
        }

        var plain = await Results();
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            german.NumberFormat.NumberDecimalSeparator,
            german.NumberFormat.NumberGroupSeparator,
            german.DateTimeFormat.TimeSeparator
        ) = (",", ".", ".");
        CultureInfo.CurrentCulture = german;

        Assert.Equal(plain, await Results());
    }

    [Fact]
    public async Task A_full_disk_is_named()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "It needs /dev/full.");

        var result = await Processes.Finish(
            Processes.Start("sh", _folder, [], "-c", $"{Processes.GridTwinInShell} check t.yaml --json >/dev/full")
        );

        Assert.Equal(3, result.ExitCode);
        Assert.EndsWith("the disk is full. Free some space, or choose another place.\n", result.Error);
    }

    [Theory]
    [InlineData("run t.yaml")]
    [InlineData("stress t.yaml")]
    [InlineData("init new.yaml")]
    public async Task A_read_only_folder_is_named(string command)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs Linux's permissions.");

        // Root is held to permissions only without this capability.
        var asUser = Environment.IsPrivilegedProcess
            ? $"{Repository.Tool("setpriv")} --bounding-set=-dac_override"
            : "";
        var result = await Processes.Finish(
            Processes.Start(
                "sh",
                _folder,
                [],
                "-c",
                $"chmod 555 .; {asUser} {Processes.GridTwinInShell} {command}; code=$?; chmod 755 .; exit $code"
            )
        );

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("the folder is read-only", result.Error);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }
}
