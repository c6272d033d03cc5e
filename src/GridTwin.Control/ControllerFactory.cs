using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Makes a controller for one run. One that is <see cref="IDisposable"/> is disposed when the run ends.
/// </summary>
internal delegate IController ControllerFactory(PriorKnowledge knowledge, Site truth, IPlanner planner);

/// <summary>Reads and checks a built-in controller's parameters, before any run starts.</summary>
internal delegate ControllerFactory ControllerSetup(ControllerParameters parameters, ControllerOptions options);
