using System.CommandLine;
using GridTwin.Ocpp;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary>
/// Writes the results of a plan or a run to their folder, the terminal and InfluxDB. Create it before the work, so
/// that a bad option is refused at once.
/// </summary>
internal sealed class ResultWriter
{
    private readonly Invocation _call;
    private readonly Func<string> _chooseFolder;

    public ResultWriter(Invocation call, string folderLabel)
    {
        _call = call;
        Publisher = new InfluxPublisher(call.Arguments, call.Terminal);
        _chooseFolder = OutFolder.Prepare(call, folderLabel, RunFolder.OwnNames);
    }

    public static IEnumerable<Option> Options => [OutFolder.Out, OutFolder.Force, .. InfluxOptions.All];

    public InfluxPublisher Publisher { get; }

    /// <summary>A run that ends within its first step has no results, but its OCPP messages are kept.</summary>
    public async Task<RunRecord> KeepingLogOnFailureAsync(
        Task<RunRecord> playing,
        MessageLog? log,
        Provenance provenance
    )
    {
        try
        {
            return await playing.ConfigureAwait(false);
        }
        catch (Exception exception) when (log is not null && exception is not InputException)
        {
            var folder = _chooseFolder();
            var closing = OutputFile.Closing(provenance, Terminal.FailureJson(exception.Message));
            ResultFolder.Write(folder, [new(BackendFindings.File, log.WriteTo), .. closing], CancellationToken.None);
            _call.Terminal.Progress($"No step is complete. Messages: {Path.Combine(folder, BackendFindings.File)}");
            throw;
        }
    }

    /// <summary>Writes even the partial results of an interrupted or failed run, and returns the exit code.</summary>
    public async Task<int> WriteAsync(RunFindings findings)
    {
        var isInterrupted = _call.Cancellation.IsCancellationRequested;
        var folder = _chooseFolder();
        var summary = Summary.Of(findings, _call.Clock.Elapsed);
        ResultFolder.Write(folder, RunFolder.Files(findings, summary), CancellationToken.None);

        var terminal = _call.Terminal;
        terminal.PrintJson(summary);
        SummaryView.Show(terminal, findings);
        terminal.Note($"Report: {OutFolder.ReportPathIn(folder)}");

        if (isInterrupted)
        {
            await PublishAfterInterruptionAsync(folder).ConfigureAwait(false);
            return ExitCode.Interrupted;
        }

        if (findings.Record.Failure is { } failure)
        {
            await PublishAfterInterruptionAsync(folder).ConfigureAwait(false);
            return terminal.Fail(failure, ExitCode.OutsideFailure);
        }

        await Publisher.SendAsync(folder, _call.Cancellation).ConfigureAwait(false);
        return findings.Verdict is { Passes: false } ? ExitCode.NotMet : ExitCode.Done;
    }

    private async Task PublishAfterInterruptionAsync(string folder)
    {
        try
        {
            await Publisher.SendAsync(folder, CancellationToken.None).ConfigureAwait(false);
        }
        catch (OutsideFailureException exception)
        {
            _call.Terminal.Fail(exception.Message, ExitCode.Interrupted);
        }
    }
}
