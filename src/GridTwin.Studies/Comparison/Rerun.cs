using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>One run that can be played again on this machine, as it was or with something changed.</summary>
/// <param name="Request">The run as it was.</param>
/// <param name="Twin">Its twin.</param>
/// <param name="ControllerNamed">Makes another controller from its name.</param>
/// <param name="Pool">Lends the simulator.</param>
/// <param name="Cancellation">Stops the play.</param>
internal sealed record Rerun(
    RunRequest Request,
    Twin Twin,
    Func<string, NamedController> ControllerNamed,
    RunPool Pool,
    CancellationToken Cancellation
)
{
    public World World { get; } = Request.DrawWorld(Twin);

    /// <summary>To the remedies, a plan that is followed open loop is a schedule.</summary>
    public string ControllerName => Request.Controller.Plan is null ? Request.Controller.Name : Remedies.Schedule;

    /// <summary>Plays a world under the named controller, or under the run's own if the name is null.</summary>
    public Task<RunRecord> PlayAsync(World world, string? controller = null)
    {
        var factory = (controller is null ? Request.Controller : ControllerNamed(controller)).Factory;
        return Pool.UseAsync(simulator => simulator.PlayAsync(world, factory, Cancellation));
    }
}
