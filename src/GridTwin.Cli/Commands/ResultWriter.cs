using System.CommandLine;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>Where a plan or a run goes: its folder, the terminal and InfluxDB. It is set up before the work, so that a bad option costs no time.</summary>
internal sealed class ResultWriter(Invocation call, string label)
{
    public InfluxPublisher Publishing { get; } = new(call.Arguments, call.Terminal);

    public static IEnumerable<Option> Options => [OutFolder.Out, OutFolder.Force, .. InfluxPublisher.Options];

    private Func<string> Folder { get; } = OutFolder.Choose(call, label, RunFolder.OwnNames);

    public async Task<int> DeliverAsync(RunFindings findings)
    {
        // What an interrupted run has is written in spite of the interruption.
        var isInterrupted = call.Cancellation.IsCancellationRequested;
        var (terminal, folder) = (call.Terminal, Folder());
        var summary = Summary.Of(findings, call.Clock.Elapsed);
        SafeFiles.Write(folder, RunFolder.Files(findings, summary), CancellationToken.None);
        terminal.Document(summary);
        SummaryView.Show(terminal, findings);
        terminal.Note($"Report: {Path.GetFullPath(Path.Combine(folder, OutputFile.Report))}");
        try
        {
            await Publishing
                .SendAsync(folder, isInterrupted ? CancellationToken.None : call.Cancellation)
                .ConfigureAwait(false);
        }
        catch (OutsideFailureException exception) when (isInterrupted)
        {
            terminal.Fail(exception.Message, ExitCode.Interrupted);
        }

        return isInterrupted ? ExitCode.Interrupted
            : findings.Verdict is { Passes: false } ? ExitCode.NotMet
            : ExitCode.Done;
    }
}
