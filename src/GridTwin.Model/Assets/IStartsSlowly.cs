namespace GridTwin.Model;

/// <summary>An asset that needs some time between its set-point and its power.</summary>
internal interface IStartsSlowly
{
    string Id { get; }

    /// <summary>When it must be given a power in order to run at it from <paramref name="startsAt"/>.</summary>
    Instant WarmUpAt(AssetState state, Instant startsAt, double powerKw);
}
