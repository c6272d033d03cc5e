using System.CommandLine;
using System.Diagnostics;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary>Which of a twin's named cases a command reads.</summary>
internal enum CaseUse
{
    /// <summary>Only the one that <c>--case</c> names, if any.</summary>
    One,

    /// <summary>The one that <c>--case</c> names, and all the others beside it.</summary>
    OneAndAll,

    /// <summary>All of them. The command has no <c>--case</c> option.</summary>
    AllOnly,
}

/// <summary>Creates commands that take a twin file, and loads the twin before they run.</summary>
internal static class TwinCommand
{
    public static readonly Argument<string> TwinPath = new("twin")
    {
        Description = "The twin: a YAML file that describes the site.",
    };
    public static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "path=value",
        Description = "Override a value in the twin, such as assets.battery.capacity_kwh=300. May be repeated.",
    };
    public static readonly Option<string[]> Overlay = new("--overlay")
    {
        HelpName = "file",
        Description =
            "Merge this YAML file into the twin, such as the overlay that 'calibrate' writes. May be repeated.",
    };
    public static readonly Option<string?> Case = new("--case")
    {
        HelpName = "name",
        Description = "Use this case, one of the variants under 'cases:' in the twin.",
    };

    public static Command Create(
        string name,
        string description,
        string example,
        IEnumerable<Option> options,
        Func<Invocation, Task<int>> run,
        CaseUse cases = CaseUse.One
    )
    {
        Option[] twinOptions = cases == CaseUse.AllOnly ? [Overlay, Set] : [Case, Overlay, Set];
        return CommandRunner.Create(name, description, example, TwinPath, [.. options, .. twinOptions], LoadAndRun);

        async Task<int> LoadAndRun(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
        {
            var clock = Stopwatch.StartNew();
            LoadedTwin LoadTwin() => Load(arguments, extraOverrides: [], withCases: cases != CaseUse.One);
            var loaded = await Interruptible.Run(LoadTwin, cancellation).ConfigureAwait(false);
            terminal.Warn(loaded.Warnings);
            return await run(new Invocation(arguments, loaded, terminal, clock, cancellation)).ConfigureAwait(false);
        }
    }

    /// <summary>Loads the twin as the command line asks, and applies the extra overrides last.</summary>
    public static LoadedTwin Load(
        ParseResult arguments,
        IEnumerable<string> extraOverrides,
        bool withCases,
        DataCache? cache = null
    )
    {
        var path = arguments.GetRequiredValue(TwinPath);
        string[] overrides = [.. arguments.GetValue(Set) ?? [], .. extraOverrides];
        return TwinFile.Load(path, overrides, arguments.GetValue(Case), withCases, arguments.GetValue(Overlay), cache);
    }
}
