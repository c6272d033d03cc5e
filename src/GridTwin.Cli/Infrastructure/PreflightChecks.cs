using GridTwin.Control;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary>The checks and warnings that come before a twin is simulated.</summary>
internal static class PreflightChecks
{
    /// <summary>Refuses a twin whose outside programs are not allowed or cannot be started.</summary>
    public static void CheckPrograms(this Invocation call, LoadedTwin loaded)
    {
        // The ideal plant starts no programs.
        if (call.IsIdeal || loaded.FirstProgram is not { } location)
            return;
        if (!call.Arguments.GetValue(SharedOptions.AllowPrograms))
            loaded.RefusePrograms($"add {SharedOptions.AllowPrograms.Name}");

        var site = loaded.Twin.Reality?.Site ?? loaded.Twin.Expected;
        var programs = site.Assets.Select(asset => asset.PlantProgram).OfType<OutsideProgram>();
        foreach (var program in programs)
            ProcessLink.RequireRunnable(program, location);
        foreach (var fmu in site.Assets.Select(asset => asset.Fmu).OfType<Fmu>())
        {
            if (fmu.Archive.LibraryOf(fmu.Description) is null)
                throw new InputException([fmu.Archive.MissingLibrary(fmu.Description, location)]);
        }
    }

    /// <summary>Many identical runs would look like statistical evidence.</summary>
    public static void WarnIfRunsAreIdentical(this Invocation call, Twin twin, int runs)
    {
        if (runs <= 1 || call.IsIdeal || twin.IsRandom())
            return;

        call.Terminal.Warn(
            call.TwinPath,
            $"The twin has no 'reality:' section, so all {runs} runs are the same.",
            "Add forecast errors or faults, such as 'reality: {assets: {ID: {power_kw: {error: {relative: 0.1}}}}}'."
        );
    }
}
