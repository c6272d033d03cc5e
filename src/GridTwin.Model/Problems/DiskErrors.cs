namespace GridTwin.Model;

/// <summary>
/// Turns a failed write into a message that gives the cause and a fix. The system's own message is avoided where
/// possible, since it names temporary files.
/// </summary>
internal static class DiskErrors
{
    // An IOException's HResult is the error number on Linux and macOS, and an HRESULT on Windows.
    private const int PosixNoSpace = 28;
    private const int PosixReadOnly = 30;
    private const int LinuxQuotaExceeded = 122;
    private const int LinuxWouldBlock = 11;
    private const int MacQuotaExceeded = 69;
    private const int MacWouldBlock = 35;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsHandleDiskFull = unchecked((int)0x80070027);
    private const int WindowsWriteProtected = unchecked((int)0x80070013);
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    private static readonly int[] Full =
    [
        PosixNoSpace,
        LinuxQuotaExceeded,
        MacQuotaExceeded,
        WindowsDiskFull,
        WindowsHandleDiskFull,
    ];
    private static readonly int[] ReadOnly = [PosixReadOnly, WindowsWriteProtected];
    private static readonly int[] InUse = [LinuxWouldBlock, MacWouldBlock, WindowsSharingViolation];

    /// <summary>Runs a write, and throws <see cref="OutsideFailureException"/> if the disk refuses it.</summary>
    public static void GuardWrite(string path, Action write)
    {
        bool WriteWithResult()
        {
            write();
            return true;
        }

        GuardWrite(path, WriteWithResult);
    }

    /// <inheritdoc cref="GuardWrite(string, Action)"/>
    public static T GuardWrite<T>(string path, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new OutsideFailureException($"Could not write to {path}: {Explain(exception)}", exception);
        }
    }

    private static string Explain(Exception exception)
    {
        if (Full.Contains(exception.HResult))
            return "the disk is full. Free some space, or choose another place.";
        if (exception is UnauthorizedAccessException || ReadOnly.Contains(exception.HResult))
            return "the folder is read-only, or access is denied. Change its permissions, or choose another place.";
        if (InUse.Contains(exception.HResult))
            return "another process is using it. Wait for that to end, or choose another place.";
        return $"{exception.Message} Choose another place.";
    }
}
