using System.CommandLine;
using System.Diagnostics;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary>Which of a twin's cases a command reads.</summary>
internal enum CaseUse
{
    /// <summary>The one that <c>--case</c> names, if any.</summary>
    One,
    OneAndAll,
    AllOnly,
}

/// <summary>A command that works on a twin, which is loaded for it.</summary>
internal static class TwinCommand
{
    public static readonly Argument<string> TwinPath = new("twin") { Description = "The twin file (YAML)." };
    public static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "path=value",
        Description = "Change a value of the twin, such as assets.battery.capacity_kwh=300. May be repeated.",
    };

    public static readonly Option<string[]> Overlay = new("--overlay")
    {
        HelpName = "file",
        Description = "Lay this file's keys over the twin's, such as what 'calibrate' wrote. May be repeated.",
    };
    public static readonly Option<string?> Case = new("--case")
    {
        HelpName = "name",
        Description = "Use this one of the twin's cases.",
    };

    public static Command Create(
        string name,
        string description,
        string example,
        IEnumerable<Option> options,
        Func<Invocation, Task<int>> run,
        CaseUse cases = CaseUse.One
    ) =>
        CommandRunner.Create(
            name,
            description,
            example,
            TwinPath,
            cases == CaseUse.AllOnly ? [.. options, Overlay, Set] : [.. options, Case, Overlay, Set],
            (arguments, terminal, cancellation) =>
            {
                var clock = Stopwatch.StartNew();
                var loaded = TwinFile.Load(
                    arguments.GetRequiredValue(TwinPath),
                    arguments.GetValue(Set) ?? [],
                    arguments.GetValue(Case),
                    cases != CaseUse.One,
                    arguments.GetValue(Overlay)
                );
                terminal.Warn(loaded.Warnings);
                return run(new(arguments, loaded, terminal, clock, cancellation));
            }
        );
}
