using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

internal static class InspectCommand
{
    private static readonly Argument<string> File = new("file")
    {
        Description = "A series, a log of sessions, or weather.",
    };
    private static readonly Option<DataKind?> Kind = SharedOptions.ChoiceOption<DataKind>(
        "--kind",
        "What the file holds: as it looks.",
        [("series", DataKind.Series), ("sessions", DataKind.Sessions), ("weather", DataKind.Weather)]
    );

    public static Command Create() =>
        CommandRunner.Create(
            "inspect",
            "Say how a data file is read, and print the YAML that uses it.",
            "gridtwin inspect prices.csv --zone Europe/Amsterdam",
            File,
            [Kind, .. DataOptions.All],
            (arguments, terminal, _) =>
            {
                var request = DataOptions.Request(arguments, arguments.GetRequiredValue(File), DataOptions.All);
                var inspection = Inspector.Inspect(request, arguments.GetValue(Kind));
                var warnings = request.Context.Problems.ToList();
                terminal.Document(InspectionView.ToJson(inspection, warnings));
                InspectionView.Show(terminal, inspection);
                terminal.Warn(warnings);
                return Task.FromResult(ExitCode.Done);
            }
        );
}
