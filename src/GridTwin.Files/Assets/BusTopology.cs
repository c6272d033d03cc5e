namespace GridTwin.Files;

/// <summary>Checks that a site's buses form trees, each supplied from the grid's bus or from gas.</summary>
internal static class BusTopology
{
    public static void Check(IReadOnlyList<(Asset Asset, Field Field)> entries)
    {
        var network = new Network([.. entries.Select(entry => entry.Asset)]);
        List<string> suppliedBuses = [network.MainBus, .. network.Feeders.Select(feeder => feeder.To)];
        foreach (var (asset, field) in entries)
        {
            var needsSupply = asset is not (Reserve or Gas);
            if (needsSupply)
                CheckSupplied(network.BusOf(asset), suppliedBuses, field);
            if (asset is Feeder feeder)
                CheckFeeder(feeder, network, field);
        }
    }

    private static void CheckSupplied(string bus, List<string> suppliedBuses, Field field)
    {
        if (suppliedBuses.Contains(bus))
            return;

        var fix = Spelling.Nearest(bus, suppliedBuses) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"Add a converter, or gas, with 'to: {bus}'.";
        field.Error($"is on the bus {Spelling.Quote(bus)}, which nothing supplies.", fix);
    }

    private static void CheckFeeder(Feeder feeder, Network network, Field field)
    {
        if (feeder.To == network.MainBus)
        {
            field.Error(
                $"leads to {Spelling.Quote(feeder.To)}, which is the site's main bus.",
                "A converter must lead away from the main bus: swap 'from' and 'to'."
            );
        }
        else if (feeder is Gas && !network.IsSlack(feeder))
        {
            field.Error(
                $"leads to {Spelling.Quote(feeder.To)}, which another asset already supplies.",
                "Give the gas supply a bus of its own with 'to'."
            );
        }
        else if (feeder is Converter && ClosesLoop(feeder, network))
        {
            field.Error(
                "closes a ring of converters.",
                "Check 'from' and 'to': every bus must be supplied from the main bus or from gas, without a loop."
            );
        }
    }

    private static bool ClosesLoop(Feeder feeder, Network network)
    {
        var fromBus = network.BusOf(feeder);
        return fromBus == feeder.To || network.Upstream(fromBus).Contains(feeder);
    }
}
