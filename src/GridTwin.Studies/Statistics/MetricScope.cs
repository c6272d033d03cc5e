namespace GridTwin.Studies;

/// <summary>The sites that have a metric. Others get none, since a value of 0 would meet any requirement.</summary>
/// <param name="Needs">What a twin must have, to follow the word "needs".</param>
/// <param name="Includes">Whether a site has it.</param>
internal sealed record MetricScope(string Needs, Func<Site, bool> Includes)
{
    public static MetricScope LimitInAmps { get; } =
        new("'limit_a' on the grid or a panel", site => Circuit.Of(site.Assets) is { LimitsCurrent: true });

    public static MetricScope Vehicle { get; } = new("a 'vehicle'", site => site.Assets.OfType<Vehicle>().Any());

    public static MetricScope Load { get; } = new("a 'load'", site => site.Assets.OfType<Load>().Any());

    public static MetricScope Ageing { get; } =
        new("'ageing' on a battery", site => site.Assets.OfType<Battery>().Any(battery => battery.Ageing is not null));

    public static MetricScope Protection { get; } =
        new("'protection' on the grid or a panel", site =>
            site.Assets.Any(asset => Incomer.Of(asset)?.Protection is not null)
        );

    public static MetricScope Transformer { get; } =
        new("a 'transformer' on the grid or a panel", site =>
            site.Assets.Any(asset => Incomer.Of(asset)?.Transformer is not null)
        );
}
