using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>A controller, with the options or the plan from which another machine can make it again.</summary>
internal sealed record NamedController(string Name, ControllerFactory Factory, ControllerOptions? Options, Plan? Plan)
{
    public static NamedController Of(ControllerOptions options) =>
        new(options.Name, Controllers.Prepare(options), options, Plan: null);

    public static NamedController Following(string name, Plan plan) =>
        new(name, SinglePlans.Following(plan), Options: null, plan);
}
