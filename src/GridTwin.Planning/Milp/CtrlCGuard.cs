using System.Runtime.InteropServices;

namespace GridTwin.Planning;

/// <summary>
/// CLP takes over Ctrl-C while it solves, and OR-Tools has no switch for that. Until it is disposed, this guard keeps
/// putting the process's own signal handler back.
/// </summary>
internal sealed class CtrlCGuard : IDisposable
{
    private const int SigInt = 2;

    // This is larger than any platform's struct sigaction, which is treated as opaque.
    private const int HandlerBytes = 256;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    // It is read once, before CLP has ever run.
    private static readonly byte[]? OwnHandler = ReadHandler();

    private readonly Timer? _timer;

    public CtrlCGuard()
    {
        if (OwnHandler is not null)
            _timer = new Timer(_ => Restore(), state: null, dueTime: Interval, period: Interval);
    }

    public void Dispose()
    {
        _timer?.Dispose();
        Restore();
    }

    private static byte[]? ReadHandler()
    {
        if (OperatingSystem.IsWindows())
            return null;

        var handler = new byte[HandlerBytes];
        var status = SigAction(SigInt, action: null, oldAction: handler);
        return status == 0 ? handler : null;
    }

    private static void Restore()
    {
        if (OwnHandler is not null)
            _ = SigAction(SigInt, action: OwnHandler, oldAction: null);
    }

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int SigAction(int signal, byte[]? action, [Out] byte[]? oldAction);
}
