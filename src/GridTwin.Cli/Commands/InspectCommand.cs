using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary><c>gridtwin inspect</c> shows how a data file is read.</summary>
internal static class InspectCommand
{
    private static readonly Argument<string> DataFile = new("file")
    {
        Description = "A series, a log of sessions, or weather.",
    };
    private static readonly Option<DataKind?> Kind = OptionFactory.Choice<DataKind>(
        "--kind",
        "What the file holds: as it looks.",
        [("series", DataKind.Series), ("sessions", DataKind.Sessions), ("weather", DataKind.Weather)]
    );

    public static Command Create() =>
        CommandRunner.Create(
            "inspect",
            description: "Say how a data file is read, and print the YAML that uses it.",
            example: "gridtwin inspect prices.csv --zone Europe/Amsterdam",
            argument: DataFile,
            options: [Kind, .. DataOptions.All],
            (arguments, terminal, _) => Task.FromResult(Run(arguments, terminal))
        );

    private static int Run(ParseResult arguments, Terminal terminal)
    {
        var request = DataOptions.ToRequest(arguments, arguments.GetRequiredValue(DataFile), DataOptions.All);
        var inspection = Inspector.Inspect(request, arguments.GetValue(Kind));
        var warnings = request.Context.Problems.ToList();

        terminal.PrintJson(InspectionView.ToJson(inspection, warnings));
        InspectionView.Show(terminal, inspection);
        terminal.Warn(warnings);
        return ExitCode.Done;
    }
}
