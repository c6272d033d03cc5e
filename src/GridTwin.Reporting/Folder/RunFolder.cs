using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>The files that a plan, a run or a validation writes.</summary>
internal static class RunFolder
{
    public const string ScheduleFile = "schedule.csv";
    public const string TimeseriesFile = "timeseries.csv";
    public const string SessionsFile = "sessions.csv";
    public const string EventsFile = "events.csv";

    public static IEnumerable<string> OwnNames =>
        [
            ScheduleFile,
            TimeseriesFile,
            SessionsFile,
            EventsFile,
            BillTable.FileName,
            VoltageFindings.File,
            BackendFindings.File,
            OutputFile.Report,
        ];

    public static IEnumerable<OutputFile> Files(RunFindings findings, JsonObject summary) =>
        [
            new OutputFile(ScheduleFile, writer => RunTables.Schedule(findings.Record, writer)),
            new OutputFile(TimeseriesFile, writer => RunTables.Timeseries(findings.Record, writer)),
            new OutputFile(SessionsFile, writer => RunTables.Sessions(findings.Record, writer)),
            new OutputFile(EventsFile, writer => RunTables.Events(findings.Record, writer)),
            new OutputFile(BillTable.FileName, writer => new BillTable(findings.Record).WriteCsv(writer)),
            .. VoltageFindings.Of(findings.Record) is { } voltages
                ? [new OutputFile(VoltageFindings.File, voltages.WriteCsv)]
                : Array.Empty<OutputFile>(),
            .. BackendFindings.Of(findings.Record)?.Files ?? [],
            new OutputFile(OutputFile.Report, writer => writer.Write(RunReport.Html(findings))),
            .. OutputFile.Closing(findings.Provenance, summary),
        ];
}
