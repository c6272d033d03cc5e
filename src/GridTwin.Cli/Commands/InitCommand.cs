using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Files;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary><c>gridtwin init</c> writes a first twin, from a template or from the user's data files.</summary>
internal static class InitCommand
{
    private static readonly Argument<string> TwinPath = new("twin")
    {
        Description = "The file to write.",
        DefaultValueFactory = _ => "twin.yaml",
    };
    private static readonly Option<string?> Template = new("--template")
    {
        HelpName = string.Join('|', Templates.Names),
        Description = $"The template to start from, if you give no data files. [default: {DefaultTemplate}]",
    };
    private static readonly Option<string?> Prices = FileOption(
        "--prices",
        "Electricity purchase prices. "
            + "This and the other file options take a path, or the {file: …} text that 'inspect' prints."
    );
    private static readonly Option<string?> Load = FileOption("--load", "A building's demand, as power or energy.");
    private static readonly Option<string?> Pv = FileOption("--pv", "The output of a solar PV system.");
    private static readonly Option<string?> Sessions = FileOption("--sessions", "A log of charging sessions.");
    private static readonly Option<string?> WeatherFile = FileOption(
        "--weather",
        $"Weather data, in one of these formats: {WeatherFormats.Names}."
    );

    private static string DefaultTemplate => Templates.Names[0];

    public static Command Create() =>
        CommandRunner.Create(
            "init",
            description: "Write a working twin file, from a template or from your own data files.",
            example: "gridtwin init site.yaml --prices prices.csv --sessions log.csv --zone Europe/Amsterdam",
            argument: TwinPath,
            options:
            [
                Template,
                Prices,
                Load,
                Pv,
                Sessions,
                WeatherFile,
                .. WiringOptions.All,
                DataOptions.Zone,
                OutFolder.Force,
            ],
            RunAsync
        );

    private static Option<string?> FileOption(string name, string description) =>
        new(name) { HelpName = "file", Description = description };

    private static async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var path = arguments.GetRequiredValue(TwinPath);
        OutFolder.CheckFile(arguments, path);

        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var guesses = new List<Problem>();
        var body = await Interruptible
            .Run(() => Compose(arguments, terminal, folder, guesses), cancellation)
            .ConfigureAwait(false);
        var yaml = $"# yaml-language-server: $schema={TwinSchema.FileName}\n{body}";
        var schemaFile = OutputFile.Of(TwinSchema.FileName, TwinSchema.Build().ToText());
        var twinFile = OutputFile.Of(Path.GetFileName(path), yaml);
        SafeFiles.Write(folder, [schemaFile, twinFile], CancellationToken.None);
        terminal.Say($"Wrote {path}, and {TwinSchema.FileName} for your editor.");

        // The twin is loaded after it is written, so that a problem points to a line that the user can fix.
        var loaded = TwinFile.Load(path, overrides: []);
        var assumptions = AssumptionsIn(yaml);
        var warnings = guesses
            .Concat(loaded.Warnings)
            .DistinctBy(warning => (warning.Location.Line, warning.Cause))
            .ToList();
        terminal.Warn(warnings);
        terminal.PrintJson(
            new JsonObject
            {
                ["format"] = Summary.Format,
                ["status"] = "ok",
                ["file"] = path,
                ["assumed"] = Json.Array(assumptions, line => line),
                ["problems"] = Terminal.ToJson(warnings),
            }
        );
        if (assumptions.Count > 0)
            terminal.Say($"Check these assumed values in it:\n{string.Join('\n', assumptions)}");
        terminal.Say($"Next: {Provenance.CommandLine(["run", path])}");
        return ExitCode.Done;
    }

    private static string Compose(ParseResult arguments, Terminal terminal, string folder, List<Problem> guesses)
    {
        var zone = DataOptions.ReadZone(arguments);
        var wiring = WiringOptions.Read(arguments);
        var starter = InspectFiles(arguments, guesses, zone) with { Wiring = wiring };
        var template = arguments.GetValue(Template);
        if (!starter.All.Any())
            return FromTemplate(template ?? DefaultTemplate, arguments, zone);

        if (template is not null)
        {
            throw InputError.About(
                Template,
                "A template cannot be used together with files of your own.",
                "Leave it out, or put the lines that 'gridtwin inspect' prints into the template."
            );
        }

        if (zone is null)
        {
            throw InputError.About(
                DataOptions.Zone,
                "The site's time zone is needed to interpret the times in the files.",
                $"Add it, such as --zone {starter.Zone?.Id ?? "Europe/Amsterdam"}."
            );
        }

        if (starter.Sessions is null)
        {
            Option[] ofStations = [WiringOptions.StationAmps, WiringOptions.Phases];
            WiringOptions.Refuse(arguments, ofStations, "The twin has no stations.", $"Add {Sessions.Name}.");
        }
        else if (!wiring.IsGiven)
        {
            terminal.Say(
                "This twin balances kW only. To see the current on each line, give the main fuse and the stations: "
                    + "--voltage 400 --fuse 100 --station-amps 16 --station-phases 3."
            );
        }

        return starter.ToYaml(zone, folder);
    }

    private static string FromTemplate(string name, ParseResult arguments, DateTimeZone? zone)
    {
        var yaml = Templates.Read(name, zone, WiringOptions.Read(arguments));
        if (name != Templates.CarPark)
        {
            var cause = $"The template {Spelling.Quote(name)} is written in kW.";
            WiringOptions.Refuse(arguments, WiringOptions.All, cause, $"Use the template {Templates.CarPark}.");
        }
        return yaml;
    }

    private static StarterTwin InspectFiles(ParseResult arguments, List<Problem> guesses, DateTimeZone? zone)
    {
        return new StarterTwin(
            Inspect(Prices, DataKind.Series, PhysicalDimension.Price),
            Inspect(Load, DataKind.Series, PhysicalDimension.Power),
            Inspect(Pv, DataKind.Series, PhysicalDimension.Power),
            Inspect(Sessions, DataKind.Sessions),
            Inspect(WeatherFile, DataKind.Weather)
        );

        Inspection? Inspect(Option<string?> option, DataKind kind, params PhysicalDimension[] dimensions)
        {
            if (arguments.GetValue(option) is not { } text)
                return null;

            var request = DataRequest.Parse(text, option.Name, zone);
            var inspection = Inspector.Inspect(request, kind, dimensions);

            if (inspection.RegisterDoubt is { } doubt)
                throw new InputException([doubt with { IsWarning = false }]);

            // The other warnings are shown when the new twin is loaded, whose keys settle these.
            guesses.AddRange(
                request
                    .Context.Problems.ToList()
                    .Where(warning => IsAboutAGuess(warning) || inspection.Notes.Contains(warning))
            );
            return inspection;
        }
    }

    private static bool IsAboutAGuess(Problem warning) =>
        warning.Cause.Contains(Inspector.CannotBeDetermined, StringComparison.Ordinal);

    private static List<string> AssumptionsIn(string yaml)
    {
        var marker = $"    {StarterTwin.AssumedComment}";
        var markedLines = yaml.Split('\n').Where(line => line.Contains(marker, StringComparison.Ordinal));
        return [.. markedLines.Select(line => line.Trim())];
    }
}
