using Spectre.Console;

namespace GridTwin.Cli;

/// <summary>Shows progress on standard error if the work takes long: a bar on a terminal, and a line now and then in a log.</summary>
internal static class ProgressView
{
    private static readonly TimeSpan BarAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LineEvery = TimeSpan.FromSeconds(10);

    public static async Task<T> ShowAsync<T>(string what, Func<double?> share, Task<T> work)
    {
        async Task<bool> StillRunningAfter(TimeSpan wait) =>
            await Task.WhenAny(work, Task.Delay(wait)).ConfigureAwait(false) != work;
        if (Console.IsErrorRedirected)
        {
            while (await StillRunningAfter(LineEvery).ConfigureAwait(false))
            {
                await Console
                    .Error.WriteLineAsync(share() is { } done ? $"{what}: {(int)(100 * done)}%" : $"{what}…")
                    .ConfigureAwait(false);
            }
        }
        else if (await StillRunningAfter(BarAfter).ConfigureAwait(false))
        {
            var console = AnsiConsole.Create(
                new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
            );
            ProgressColumn[] measured = share() is null ? [] : [new PercentageColumn()];
            await console
                .Progress()
                .AutoClear(true)
                .Columns([new TaskDescriptionColumn(), new ProgressBarColumn(), .. measured, new ElapsedTimeColumn()])
                .StartAsync(async progress =>
                {
                    var bar = progress.AddTask(what, maxValue: 1).IsIndeterminate(share() is null);
                    while (await StillRunningAfter(TimeSpan.FromMilliseconds(100)).ConfigureAwait(false))
                        bar.Value = share() ?? 0;
                })
                .ConfigureAwait(false);
        }

        return await work.ConfigureAwait(false);
    }
}
