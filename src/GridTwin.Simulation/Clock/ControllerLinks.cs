using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>What stands between a controller and the plant.</summary>
/// <param name="Site">The true site, with the faults that this controller's commands and measurements meet.</param>
/// <param name="Seeds">They decide which commands are lost, and the noise.</param>
/// <param name="Nameplates">The site whose car parks the controller believes the cars to stand in.</param>
internal sealed record ControllerLinks(Site Site, Seeds Seeds, Site Nameplates)
{
    public IReadOnlyDictionary<ProfileKey, PublishedProfile> Published { get; private init; } =
        new Dictionary<ProfileKey, PublishedProfile>();

    /// <summary>The controller itself, if it is told what each step has cost.</summary>
    public IStepListener? Listener { get; private init; }

    /// <summary>Set where the controller stands for chargers that a real backend commands.</summary>
    public IBackendController? Backend { get; private init; }

    public static ControllerLinks Of(IController controller, World world, Site truth)
    {
        if (!controller.HasPerfectLinks)
        {
            return new ControllerLinks(truth, world.Seeds, Nameplates: world.Expected)
            {
                Published = PublishedIn(world),
                Listener = controller as IStepListener,
            };
        }

        return new ControllerLinks(WithoutLinkFaults(truth), world.Seeds, Nameplates: truth)
        {
            Backend = controller as IBackendController,
        };
    }

    /// <summary>What <see cref="Site"/> becomes when faults are added to a run. An oracle's run takes none.</summary>
    public Site SiteFor(Site truth) => Backend is null ? truth : WithoutLinkFaults(truth);

    private static Site WithoutLinkFaults(Site truth) =>
        truth with
        {
            Faults = [.. truth.Faults.Where(fault => fault.Kind.IsPhysical)],
        };

    /// <summary>They are taken without the faults, which nobody publishes.</summary>
    private static Dictionary<ProfileKey, PublishedProfile> PublishedIn(World world)
    {
        var published = new Dictionary<ProfileKey, PublishedProfile>();
        foreach (var (key, reality) in world.Profiles)
        {
            if (reality.PublishedAt is { } timeOfDay)
                published[key] = new PublishedProfile(world.Actual.Profiles()[key], timeOfDay, world.Actual.Time.Zone);
        }

        return published;
    }
}
