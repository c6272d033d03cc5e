namespace GridTwin.Planning;

/// <summary>The formulation of each asset type, and the order in which they are built and read.</summary>
internal static class Formulations
{
    /// <summary>Those of the chosen assets that do not take the rest on a bus. The reserve is last, since it sums what the stores hold.</summary>
    public static List<IFormulation> OfAssets(PlanContext context, Func<Asset, bool> isChosen) =>
        [
            .. context
                .Site.Assets.Where(asset => isChosen(asset) && !context.Network.TakesTheRest(asset))
                .OrderBy(asset => asset is Reserve)
                .Select(asset => Of(asset, context)),
        ];

    /// <summary>What takes the rest on each bus, ending with the grid or the island.</summary>
    public static List<IFormulation> OfSupply(PlanContext context) =>
        [
            .. context.Network.Feeders.Select(feeder => new FeederFormulation(feeder, context)),
            context.Site.Grid is { } grid ? new GridFormulation(grid, context) : new IslandFormulation(context),
        ];

    private static IFormulation Of(Asset asset, PlanContext context) =>
        asset switch
        {
            Load load => new LoadFormulation(load, context),
            Renewable renewable => new RenewableFormulation(renewable, context),
            Battery battery => new BatteryFormulation(battery, context),
            CarPark park => new CarParkFormulation(park, context),
            Generator generator => new GeneratorFormulation(generator, context),
            Hydrogen hydrogen => new HydrogenFormulation(hydrogen, context),
            ThermalStore store => new ThermalStoreFormulation(store, context),
            Converter converter => new ConverterFormulation(converter, context),
            Reserve reserve => new ReserveFormulation(reserve, context),
            _ => throw new NotSupportedException($"The planner has no formulation for {asset.Type}."),
        };
}
