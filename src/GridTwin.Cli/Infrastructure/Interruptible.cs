namespace GridTwin.Cli;

/// <summary>Lets Ctrl-C or SIGTERM end a command at once while it reads its inputs.</summary>
internal static class Interruptible
{
    /// <summary>The work must write nothing, since an interruption abandons it where it is.</summary>
    public static Task<T> Run<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Run(work, cancellation).WaitAsync(cancellation);
}
