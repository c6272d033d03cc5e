using System.Runtime.InteropServices;

namespace GridTwin.Simulation;

/// <summary>The functions of an FMU's library whose names share a prefix, such as <c>fmi2</c>.</summary>
internal sealed class NativeFunctions(string libraryPath, string prefix)
{
    private static readonly string[] StatusNames = ["OK", "Warning", "Discard", "Error", "Fatal", "Pending"];

    private readonly nint _library = Load(libraryPath);
    private readonly Dictionary<string, Delegate> _found = [];

    /// <summary>The address of a function of the C library.</summary>
    public static nint AddressInC(string name)
    {
        var library = OperatingSystem.IsWindows()
            ? NativeLibrary.Load("ucrtbase")
            : NativeLibrary.GetMainProgramHandle();
        return NativeLibrary.GetExport(library, name);
    }

    public static T OfC<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(AddressInC(name));

    public T Find<T>(string name)
        where T : Delegate
    {
        if (_found.TryGetValue(name, out var known))
            return (T)known;
        if (!NativeLibrary.TryGetExport(_library, prefix + name, out var address))
            throw new FmuException($"Its library has no function {prefix}{name}.");

        var function = Marshal.GetDelegateForFunctionPointer<T>(address);
        _found[name] = function;
        return function;
    }

    /// <summary>Calls a function that returns a status, and throws if that is worse than a warning.</summary>
    public void Call<T>(string name, Func<T, int> call, string? variable = null)
        where T : Delegate
    {
        var status = call(Find<T>(name));
        if (status is 0 or 1)
            return;

        var subject = variable is null ? "" : $" for {Spelling.Quote(variable)}";
        throw new FmuException(
            $"{prefix}{name}{subject} returned {StatusNames.ElementAtOrDefault(status) ?? $"{status}"}."
        );
    }

    private static nint Load(string path)
    {
        try
        {
            return NativeLibrary.Load(path);
        }
        catch (Exception exception) when (exception is DllNotFoundException or BadImageFormatException)
        {
            // The system's own reason is on the last line, after the runtime's advice to developers.
            throw new FmuException($"Its library could not be loaded: {exception.Message.Trim().Split('\n')[^1]}");
        }
    }
}
