using System.Runtime.InteropServices;

namespace GridTwin.Simulation;

/// <summary>The calls of FMI 2.0, whose Booleans have four bytes, as .NET passes them by default.</summary>
internal sealed class NativeFmu2(FmuSetup setup) : NativeFmu(setup)
{
    private const int CoSimulation = 1;

    // The logger takes further arguments as printf does. .NET cannot read those, so a message keeps its placeholders.
    private static readonly Logger LogMessage = (_, _, _, _, message) => Log(message);

    private delegate void Logger(nint environment, nint instanceName, int status, nint category, nint message);

    private delegate nint Create(
        nint name,
        int type,
        nint guid,
        nint resources,
        nint callbacks,
        bool visible,
        bool logging
    );

    private delegate int SetUp(
        nint instance,
        bool hasTolerance,
        double tolerance,
        double start,
        bool hasStop,
        double stop
    );

    private delegate int Step(nint instance, double from, double step, bool noRollback);

    private delegate int GetOrSet(nint instance, in uint reference, nuint count, [In, Out] byte[] value);

    protected override nint Instantiate()
    {
        var name = NativeText(Setup.InstanceName);
        var resources = NativeText(new Uri(Setup.ResourcesPath).AbsoluteUri);
        var create = Functions.Find<Create>("Instantiate");
        return create(
            name,
            CoSimulation,
            NativeText(Setup.Token),
            resources,
            Callbacks(),
            visible: false,
            logging: false
        );
    }

    protected override void EnterInitialisation(double timeS)
    {
        Functions.Call<SetUp>("SetupExperiment", setUp =>
            setUp(Instance, hasTolerance: false, tolerance: 0, timeS, hasStop: true, Setup.StopTimeS)
        );
        Functions.Call<ChangeMode>("EnterInitializationMode", enter => enter(Instance));
    }

    protected override void DoStep(double fromS, double stepS) =>
        Functions.Call<Step>("DoStep", step => step(Instance, fromS, stepS, noRollback: true));

    protected override void Access(string function, FmuVariable variable, byte[] buffer) =>
        Functions.Call<GetOrSet>(
            function,
            access => access(Instance, variable.Reference, count: 1, buffer),
            variable.Name
        );

    /// <summary>The FMU may keep the struct for as long as it lives, so it is in native memory.</summary>
    private static nint Callbacks()
    {
        const nint NoStepFinished = 0;
        const nint NoEnvironment = 0;
        nint[] fields =
        [
            Marshal.GetFunctionPointerForDelegate(LogMessage),
            NativeFunctions.AddressInC("calloc"),
            NativeFunctions.AddressInC("free"),
            NoStepFinished,
            NoEnvironment,
        ];
        var callbacks = Marshal.AllocHGlobal(fields.Length * nint.Size);
        Marshal.Copy(fields, startIndex: 0, callbacks, fields.Length);
        return callbacks;
    }
}
