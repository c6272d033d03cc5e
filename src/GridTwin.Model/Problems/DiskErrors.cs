namespace GridTwin.Model;

/// <summary>Says why something could not be written, and what to do, without the temporary names that the system's message holds.</summary>
internal static class DiskErrors
{
    // POSIX's numbers, and then Windows's.
    private static readonly int[] Full = [28, 122, 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];
    private static readonly int[] ReadOnly = [30, unchecked((int)0x80070013)];
    private static readonly int[] InUse = [11, 35, unchecked((int)0x80070020)];

    public static void Guarded(string path, Action write) => Guarded(path, () =>
        {
            write();
            return true;
        });

    public static T Guarded<T>(string path, Func<T> write)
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

    private static string Explain(Exception exception) =>
        Full.Contains(exception.HResult) ? "the disk is full. Free some space, or choose another place."
        : exception is UnauthorizedAccessException || ReadOnly.Contains(exception.HResult)
            ? "the folder is read-only, or not yours. Change its permissions, or choose another place."
        : InUse.Contains(exception.HResult)
            ? "another process is using it. Wait for that to end, or choose another place."
        : $"{exception.Message} Choose another place.";
}
