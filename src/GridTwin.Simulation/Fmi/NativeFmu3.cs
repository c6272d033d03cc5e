using System.Runtime.InteropServices;

namespace GridTwin.Simulation;

/// <summary>The calls of FMI 3.0, whose Booleans have one byte.</summary>
internal sealed class NativeFmu3(FmuSetup setup) : NativeFmu(setup)
{
    private const byte No = 0;
    private const byte Yes = 1;

    private static readonly Logger LogMessage = (_, _, _, message) => Log(message);

    private delegate void Logger(nint environment, int status, nint category, nint message);

    private delegate nint Create(
        nint name,
        nint token,
        nint resources,
        byte visible,
        byte logging,
        byte eventMode,
        byte earlyReturn,
        nint intermediateVariables,
        nuint intermediateCount,
        nint environment,
        Logger log,
        nint intermediateUpdate
    );

    private delegate int Enter(
        nint instance,
        byte hasTolerance,
        double tolerance,
        double start,
        byte hasStop,
        double stop
    );

    private delegate int Step(
        nint instance,
        double from,
        double step,
        byte noRollback,
        ref byte needsEvent,
        ref byte terminates,
        ref byte returnedEarly,
        ref double reached
    );

    private delegate int GetOrSet(nint instance, in uint reference, nuint count, [In, Out] byte[] value, nuint values);

    protected override nint Instantiate() =>
        Functions.Find<Create>("InstantiateCoSimulation")(
            NativeText(Setup.InstanceName),
            NativeText(Setup.Token),
            NativeText(Setup.ResourcesPath + Path.DirectorySeparatorChar),
            visible: No,
            logging: No,
            eventMode: No,
            earlyReturn: No,
            intermediateVariables: 0,
            intermediateCount: 0,
            environment: 0,
            LogMessage,
            intermediateUpdate: 0
        );

    protected override void EnterInitialisation(double timeS) =>
        Functions.Call<Enter>("EnterInitializationMode", enter =>
            enter(Instance, hasTolerance: No, tolerance: 0, timeS, hasStop: Yes, Setup.StopTimeS)
        );

    protected override void DoStep(double fromS, double stepS)
    {
        var needsEvent = No;
        var terminates = No;
        var returnedEarly = No;
        var reachedS = fromS + stepS;
        Functions.Call<Step>("DoStep", step =>
            step(
                Instance,
                fromS,
                stepS,
                noRollback: Yes,
                ref needsEvent,
                ref terminates,
                ref returnedEarly,
                ref reachedS
            )
        );
        if (terminates != No && reachedS < Setup.StopTimeS)
            throw new FmuException($"It ended the simulation by itself, at {Text.Number(reachedS)} s on its clock.");
    }

    protected override void Access(string function, FmuVariable variable, byte[] buffer) =>
        Functions.Call<GetOrSet>(
            function,
            access => access(Instance, variable.Reference, count: 1, buffer, values: 1),
            variable.Name
        );
}
