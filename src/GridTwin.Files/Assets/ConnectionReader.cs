namespace GridTwin.Files;

/// <summary>Reads where an asset is on the site's buses, and what lies between it and its bus.</summary>
internal static class ConnectionReader
{
    public static Asset Read(Asset asset, Section section)
    {
        if (asset is Feeder or Reserve)
            return asset;
        var placed = asset with { Bus = section.Optional("bus")?.AsText() ?? asset.Bus };
        if (section.Optional("connection") is not { } field)
            return placed;
        if (asset is Grid)
        {
            field.Error(
                "cannot be given for the grid.",
                "Put the other assets on a bus of their own, and join it with an asset of 'type: converter'."
            );
        }

        return placed with
        {
            Connection = field.AsSection(connection => ReadConnection(asset, connection)),
        };
    }

    public static Connection ReadLosses(Section section, Bounds efficiency, double ratingKw) =>
        new(
            section.Number("efficiency", efficiency, 1),
            ratingKw,
            SharedKeys.ReadPartLoad(section, "typical", EfficiencyCurve.Inverter),
            section.Number("cable_loss", Bounds.Between(0, 0.3), 0)
        );

    /// <summary>Every bus must be reached from the grid's or from gas, and in one way only.</summary>
    public static void CheckBuses(IReadOnlyList<(Asset Asset, Field Field)> assets)
    {
        var network = new Network([.. assets.Select(read => read.Asset)]);
        List<string> buses = [network.MainBus, .. network.Feeders.Select(feeder => feeder.To)];
        foreach (var (asset, field) in assets.Where(read => read.Asset is not Reserve))
        {
            var bus = network.BusOf(asset);
            if (asset is not Gas && !buses.Contains(bus))
            {
                field.Error(
                    $"is on the bus {Spelling.Quote(bus)}, which nothing supplies.",
                    Spelling.Nearest(bus, buses) is { } nearest
                        ? $"Did you mean '{nearest}'?"
                        : $"Add a converter, or gas, with 'to: {bus}'."
                );
            }

            if (asset is not Feeder feeder)
                continue;

            if (feeder.To == network.MainBus)
            {
                field.Error(
                    $"leads to {Spelling.Quote(feeder.To)}, the bus on which the grid takes the rest.",
                    "A converter leads away from the grid: swap 'from' and 'to'."
                );
            }
            else if (feeder is Gas && !network.TakesTheRest(feeder))
            {
                field.Error(
                    $"leads to {Spelling.Quote(feeder.To)}, which is supplied already.",
                    "Give it a bus of its own."
                );
            }
            else if (feeder is Converter && (bus == feeder.To || network.Upstream(bus).Contains(feeder)))
            {
                field.Error(
                    "closes a ring of converters.",
                    "Check 'from' and 'to': each bus must be supplied from the grid's, or from gas."
                );
            }
        }
    }

    private static Connection ReadConnection(Asset asset, Section section)
    {
        var connection = ReadLosses(
            section,
            Bounds.Efficiency,
            section.Number("rating_kw", Bounds.Positive, asset.RatingKw > 0 ? asset.RatingKw : 1)
        );
        if (double.IsInfinity(connection.RatingKw) && (connection.PartLoad is not null || connection.CableLoss > 0))
            section.Self.Error("has losses that depend on its load, but no rating.", "Add 'rating_kw: …'.");
        if (asset is not (Renewable or Load) && connection.RatingKw < asset.RatingKw)
        {
            section.Self.Error(
                $"is rated at {Text.Number(connection.RatingKw)} kW, below the asset's {Text.Number(asset.RatingKw)} kW.",
                "Lower the asset's own power to what its connection allows."
            );
        }

        // PV may give more than its rating in the cold, and only a stated rating clips it.
        return asset is Renewable && !section.Has("rating_kw") && connection is { PartLoad: null, CableLoss: 0 }
            ? connection with
            {
                RatingKw = double.PositiveInfinity,
            }
            : connection;
    }
}
