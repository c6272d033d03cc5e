using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary><c>gridtwin inspect</c> shows how a data file is read.</summary>
internal static class InspectCommand
{
    private static readonly Argument<string> DataFile = new("file")
    {
        Description = "A time series, a log of charging sessions, a weather file, or an FMU.",
    };
    private static readonly Option<DataKind?> Kind = OptionFactory.Choice<DataKind>(
        "--kind",
        "What the file holds. [default: detected from its contents]",
        [("series", DataKind.Series), ("sessions", DataKind.Sessions), ("weather", DataKind.Weather)]
    );

    public static Command Create() =>
        CommandRunner.Create(
            "inspect",
            description: "Show how a data file is read, and print the YAML that uses it in a twin.",
            example: "gridtwin inspect prices.csv --zone Europe/Amsterdam",
            argument: DataFile,
            options: [Kind, .. DataOptions.All],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.GetRequiredValue(DataFile) is var path && FmuFile.IsNamed(path))
            return FmuView.Inspect(path, terminal);

        var request = DataOptions.ToRequest(arguments, arguments.GetRequiredValue(DataFile), DataOptions.All);
        var inspection = await Interruptible
            .Run(() => Inspector.Inspect(request, arguments.GetValue(Kind)), cancellation)
            .ConfigureAwait(false);
        var warnings = request.Context.Problems.ToList();

        terminal.PrintJson(InspectionView.ToJson(inspection, warnings));
        InspectionView.Show(terminal, inspection);
        terminal.Warn(warnings);
        return ExitCode.Done;
    }
}
