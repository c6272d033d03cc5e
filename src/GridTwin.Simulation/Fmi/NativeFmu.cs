using System.Runtime.InteropServices;

namespace GridTwin.Simulation;

/// <summary>An instance of an FMU in this process, with what FMI 2 and 3 have in common. Only a host uses it.</summary>
internal abstract class NativeFmu(FmuSetup setup)
{
    private double _timeS;

    protected delegate int ChangeMode(nint instance);

    private delegate void Free(nint instance);

    protected NativeFunctions Functions { get; } = new(setup.LibraryPath, $"fmi{setup.Version}");

    protected FmuSetup Setup => setup;

    protected nint Instance { get; private set; }

    public static NativeFmu Start(FmuSetup setup, IReadOnlyList<FmuValue> inputs, double timeS)
    {
        NativeFmu fmu = setup.Version == 2 ? new NativeFmu2(setup) : new NativeFmu3(setup);
        fmu._timeS = timeS;
        fmu.Instance = fmu.Instantiate();
        if (fmu.Instance == 0)
            throw new FmuException("It could not be instantiated.");

        var isConstantInput = setup.Parameters.ToLookup(value => value.Variable.Causality == FmuVariable.Input);
        fmu.Set(isConstantInput[false]);
        fmu.EnterInitialisation(timeS);
        fmu.Set(isConstantInput[true].Concat(inputs));
        fmu.Functions.Call<ChangeMode>("ExitInitializationMode", exit => exit(fmu.Instance));
        return fmu;
    }

    public void StepTo(double timeS, IReadOnlyList<FmuValue> inputs)
    {
        Set(inputs);

        // Each step starts from the same sum that the FMU has worked out, so that it finds no gap.
        var stepS = timeS - _timeS;
        DoStep(_timeS, stepS);
        _timeS += stepS;
    }

    public double[] ReadOutputs() => [.. setup.Outputs.Select(Get)];

    public void Terminate()
    {
        Functions.Call<ChangeMode>("Terminate", terminate => terminate(Instance));
        Functions.Find<Free>("FreeInstance")(Instance);
    }

    /// <summary>It is never freed, since an FMU may keep the pointer.</summary>
    protected static nint NativeText(string text) => Marshal.StringToCoTaskMemUTF8(text);

    protected static void Log(nint message) => Console.Error.WriteLine(Marshal.PtrToStringUTF8(message));

    /// <summary>Returns 0 if it fails.</summary>
    protected abstract nint Instantiate();

    protected abstract void EnterInitialisation(double timeS);

    protected abstract void DoStep(double fromS, double stepS);

    /// <summary>Calls one of the functions that get or set a value, which the buffer holds.</summary>
    protected abstract void Access(string function, FmuVariable variable, byte[] buffer);

    /// <summary>All supported platforms are little-endian, so a narrower integer is the start of a wider one.</summary>
    private static byte[] BytesOf(FmuValue value) =>
        value.Variable.Type switch
        {
            "Real" or "Float64" => BitConverter.GetBytes(value.Number),
            "Float32" => BitConverter.GetBytes((float)value.Number),
            "String" => BitConverter.GetBytes(NativeText(value.Text ?? "").ToInt64()),
            _ => BitConverter.GetBytes((long)value.Number),
        };

    private void Set(IEnumerable<FmuValue> values)
    {
        foreach (var value in values)
            Access($"Set{value.Variable.Type}", value.Variable, BytesOf(value));
    }

    private double Get(FmuVariable variable)
    {
        var buffer = new byte[sizeof(double)];
        Access($"Get{variable.Type}", variable, buffer);
        var value = variable.Type == "Float32" ? BitConverter.ToSingle(buffer) : BitConverter.ToDouble(buffer);
        return double.IsFinite(value) ? value : throw new FmuException($"{Spelling.Quote(variable.Name)} is {value}.");
    }
}
