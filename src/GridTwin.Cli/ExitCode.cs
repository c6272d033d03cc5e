namespace GridTwin.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A verdict or a requirement failed, or a replay found drift.</summary>
    public const int NotMet = 1;

    public const int BadInput = 2;

    /// <summary>The solver, the disk, the database or an outside program failed.</summary>
    public const int OutsideFailure = 3;

    /// <summary>The shells' convention for Ctrl-C: 128 plus the number of SIGINT.</summary>
    public const int Interrupted = 130;
}
