using System.CommandLine;
using GridTwin.Files;
using GridTwin.Reporting;

namespace GridTwin.Cli;

internal static class InitCommand
{
    private static readonly Argument<string> Twin = new("twin")
    {
        Description = "The file to write.",
        DefaultValueFactory = _ => "twin.yaml",
    };
    private static readonly Option<string?> Template = new("--template")
    {
        HelpName = string.Join('|', Templates.Names),
        Description = $"What to start from, without files of your own: {Templates.Names[0]}.",
    };
    private static readonly Option<string?> Prices = Own(
        "--prices",
        "Prices to buy at. Each of these takes a path, or the {file: …} that 'inspect' prints."
    );
    private static readonly Option<string?> Load = Own("--load", "A building's power or energy.");
    private static readonly Option<string?> Pv = Own("--pv", "The output of PV.");
    private static readonly Option<string?> Sessions = Own("--sessions", "A log of charging sessions.");
    private static readonly Option<string?> WeatherFile = Own("--weather", $"{WeatherFormats.Names}.");

    public static Command Create() =>
        CommandRunner.Create(
            "init",
            "Write a working twin, from a template or around your own files.",
            "gridtwin init site.yaml --prices prices.csv --sessions log.csv --zone Europe/Amsterdam",
            Twin,
            [Template, Prices, Load, Pv, Sessions, WeatherFile, DataOptions.Zone, OutFolder.Force],
            (arguments, terminal, _) => Task.FromResult(Run(arguments, terminal))
        );

    private static Option<string?> Own(string name, string description) =>
        new(name) { HelpName = "file", Description = description };

    private static int Run(ParseResult arguments, Terminal terminal)
    {
        var path = arguments.GetRequiredValue(Twin);
        OutFolder.RefuseClash(arguments, path);
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var yaml = $"# yaml-language-server: $schema={TwinSchema.FileName}\n{Compose(arguments, terminal, folder)}";
        SafeFiles.Write(
            folder,
            [
                OutputFile.Of(TwinSchema.FileName, TwinSchema.Build().ToText()),
                OutputFile.Of(Path.GetFileName(path), yaml),
            ],
            CancellationToken.None
        );
        terminal.Say($"Wrote {path}, and {TwinSchema.FileName} for your editor.");

        // A problem that shows only now is reported at its line of the new twin, which is kept so that it can be mended there.
        var loaded = TwinFile.Load(path, []);
        List<string> assumed =
        [
            .. yaml.Split('\n')
                .Where(line => line.Contains($"    {StarterTwin.Assumed}", StringComparison.Ordinal))
                .Select(line => line.Trim()),
        ];
        terminal.Warn(loaded.Warnings);
        terminal.Document(
            new()
            {
                ["format"] = Summary.Format,
                ["status"] = "ok",
                ["file"] = path,
                ["assumed"] = Json.Array(assumed, line => line),
                ["problems"] = Terminal.ToJson(loaded.Warnings),
            }
        );
        if (assumed.Count > 0)
            terminal.Say($"Check what is assumed in it:\n{string.Join('\n', assumed)}");
        terminal.Say($"Next: {Provenance.CommandLine(["run", path])}");
        return ExitCode.Done;
    }

    private static string Compose(ParseResult arguments, Terminal terminal, string folder)
    {
        var zone = DataOptions.ZoneIn(arguments);
        Inspection? Inspect(Option<string?> option, DataKind kind, params PhysicalDimension[] wanted)
        {
            if (arguments.GetValue(option) is not { } text)
                return null;
            var request = DataRequest.Parse(text, option.Name, zone);
            var inspection = Inspector.Inspect(request, kind, wanted);
            terminal.Warn(
                request
                    .Context.Problems.ToList()
                    .Where(warning => warning.Cause.Contains(Inspector.CannotBeTold, StringComparison.Ordinal))
            );
            return inspection;
        }

        var files = new StarterTwin(
            Inspect(Prices, DataKind.Series, PhysicalDimension.Price),
            Inspect(Load, DataKind.Series, PhysicalDimension.Power),
            Inspect(Pv, DataKind.Series, PhysicalDimension.Power),
            Inspect(Sessions, DataKind.Sessions),
            Inspect(WeatherFile, DataKind.Weather)
        );
        if (!files.All.Any())
            return Templates.Read(arguments.GetValue(Template) ?? Templates.Names[0], zone);
        if (arguments.GetValue(Template) is not null)
        {
            throw new InputException(
                new(Template.Name, 0),
                "A template cannot be used together with files of your own.",
                "Leave it out, or put the lines that 'gridtwin inspect' prints into the template."
            );
        }

        return files.ToYaml(
            zone
                ?? throw new InputException(
                    new(DataOptions.Zone.Name, 0),
                    "The site's time zone is needed to place the files' times.",
                    $"Add it, such as --zone {files.Zone?.Id ?? "Europe/Amsterdam"}."
                ),
            folder
        );
    }
}
