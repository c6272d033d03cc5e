namespace GridTwin.Api;

/// <summary>All that a controller is shown. Outside programs get the same as JSON, with names in snake case.</summary>
public sealed record SiteView
{
    /// <summary>The version of the protocol. Later releases add members, and change none.</summary>
    public int Protocol { get; } = 1;

    /// <summary>
    /// It is <c>main</c> in the run that was asked for. The extra plays that serve its report are <c>ideal</c>,
    /// <c>no_trips</c> and <c>explain</c>, and a controller that learns should not learn from them.
    /// </summary>
    public string Play { get; init; } = Control.Plays.Main;

    public required DateTimeOffset Time { get; init; }

    /// <summary>When the run ends.</summary>
    public required DateTimeOffset End { get; init; }

    /// <summary>Null on an island.</summary>
    public required GridView? Grid { get; init; }

    /// <summary>All but the grid, the panels, the cabinets and the car parks, in the twin's order.</summary>
    public required IReadOnlyList<AssetView> Assets { get; init; }

    /// <summary>The grid connection, and then each panel after its parent. Empty on a site without a voltage.</summary>
    public IReadOnlyList<PanelView> Panels { get; init; } = [];

    /// <summary>The parked cars, in order of arrival.</summary>
    public required IReadOnlyList<CarView> Cars { get; init; }

    public IReadOnlyList<CabinetView> Cabinets { get; init; } = [];

    public required ForecastView Forecast { get; init; }
}
