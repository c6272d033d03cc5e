using System.Runtime.InteropServices;

namespace GridTwin.Planning;

/// <summary>
/// CLP takes Ctrl-C for itself while it solves, and OR-Tools has no switch for that. For as long as this lives, it keeps
/// putting the process's own handler back.
/// </summary>
internal sealed class CtrlCGuard : IDisposable
{
    private const int SigInt = 2;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    // Read once, before CLP has ever run. It is opaque, and larger than any platform's struct sigaction.
    private static readonly byte[]? OwnHandler = ReadHandler();
    private readonly Timer? _timer = OwnHandler is null ? null : new(_ => Restore(), null, Interval, Interval);

    public void Dispose()
    {
        _timer?.Dispose();
        Restore();
    }

    private static byte[]? ReadHandler()
    {
        var handler = new byte[256];
        return !OperatingSystem.IsWindows() && SigAction(SigInt, null, handler) == 0 ? handler : null;
    }

    private static void Restore()
    {
        if (OwnHandler is not null)
            _ = SigAction(SigInt, OwnHandler, null);
    }

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int SigAction(int signal, byte[]? action, [Out] byte[]? oldAction);
}
