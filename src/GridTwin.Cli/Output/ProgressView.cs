using Spectre.Console;

namespace GridTwin.Cli;

/// <summary>Shows the progress of long work on standard error: a bar on a terminal, or lines in a log.</summary>
internal static class ProgressView
{
    private static readonly TimeSpan BarDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BarInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    /// <param name="activity">A label such as "Planning".</param>
    /// <param name="work">Its failure is not rethrown here.</param>
    /// <param name="fractionDone">From 0 to 1, or null if progress cannot be measured.</param>
    public static async Task ShowUntilDoneAsync(string activity, Task work, Func<double>? fractionDone)
    {
        if (Console.IsErrorRedirected)
            await LogLinesAsync(activity, work, fractionDone).ConfigureAwait(false);
        else if (await IsRunningAfterAsync(work, BarDelay).ConfigureAwait(false))
            await DrawBarAsync(activity, work, fractionDone).ConfigureAwait(false);
    }

    private static async Task LogLinesAsync(string activity, Task work, Func<double>? fractionDone)
    {
        while (await IsRunningAfterAsync(work, LogInterval).ConfigureAwait(false))
        {
            var line = fractionDone is null ? $"{activity}…" : $"{activity}: {(int)(100 * fractionDone())}%";
            await Console.Error.WriteLineAsync(line).ConfigureAwait(false);
        }
    }

    private static Task DrawBarAsync(string activity, Task work, Func<double>? fractionDone)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        ProgressColumn[] percentage = fractionDone is null ? [] : [new PercentageColumn()];
        return AnsiConsole
            .Create(settings)
            .Progress()
            .AutoClear(enabled: true)
            .Columns([new TaskDescriptionColumn(), new ProgressBarColumn(), .. percentage, new ElapsedTimeColumn()])
            .StartAsync(async progress =>
            {
                var bar = progress.AddTask(activity, maxValue: 1).IsIndeterminate(fractionDone is null);
                while (await IsRunningAfterAsync(work, BarInterval).ConfigureAwait(false))
                    bar.Value = fractionDone?.Invoke() ?? 0;
            });
    }

    private static async Task<bool> IsRunningAfterAsync(Task work, TimeSpan wait)
    {
        var firstToFinish = await Task.WhenAny(work, Task.Delay(wait)).ConfigureAwait(false);
        return firstToFinish != work;
    }
}
