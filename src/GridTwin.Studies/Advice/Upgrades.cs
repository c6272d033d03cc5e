namespace GridTwin.Studies;

/// <summary>Remedies that make a supply larger.</summary>
internal static class Upgrades
{
    public static Remedy OfImportLimit(string concern, Grid grid, double extraKw)
    {
        var byKw = Remedies.RoundUp(extraKw);
        Grid Raised(Grid old) => old with { ImportLimitKw = old.ImportLimitKw.Select(kw => kw + byKw) };

        var action = $"raise import_limit_kw {Step(grid.ImportLimitKw, byKw)}";
        return new Remedy(concern, action) { Change = site => site.MapAssets<Grid>(Raised) };
    }

    public static Remedy OfExportLimit(Grid grid, double extraKw)
    {
        var byKw = Remedies.RoundUp(extraKw);
        Grid Raised(Grid old) => old with { ExportLimitKw = old.ExportLimitKw.Select(kw => kw + byKw) };

        var action = $"raise export_limit_kw {Step(grid.ExportLimitKw, byKw)}";
        return new Remedy(Grid.ExportLimitKind, action) { Change = site => site.MapAssets<Grid>(Raised) };
    }

    /// <summary>For the feeder or cabinet with this id.</summary>
    public static Remedy OfRating(string concern, string id, double extraKw)
    {
        var byKw = Remedies.RoundUp(extraKw);
        Asset Raised(Asset asset) =>
            asset switch
            {
                Feeder feeder when feeder.Id == id => feeder with { LimitKw = feeder.LimitKw + byKw },
                Cabinet cabinet when cabinet.Id == id => cabinet with { LimitKw = cabinet.LimitKw + byKw },
                _ => asset,
            };

        var action = $"raise the rating of {id} by {Text.Number(byKw)} kW";
        return new Remedy(concern, action) { Change = site => site.MapAssets<Asset>(Raised) };
    }

    /// <summary>Rates the lines and the protection of the grid connection or some panels for these currents.</summary>
    public static Remedy OfLines(string concern, IReadOnlyList<(string Id, double CurrentA)> needs)
    {
        const int MaxNamed = 3;
        var ratingsA = needs.ToDictionary(need => need.Id, need => Math.Ceiling(need.CurrentA - Tolerance.A));
        var named = string.Join(", ", needs.Take(MaxNamed).Select(need => $"{need.Id} for {ratingsA[need.Id]} A"));
        var others = needs.Count > MaxNamed ? $" and {needs.Count - MaxNamed} more for their peaks" : "";
        Asset Upgraded(Asset asset) => ratingsA.TryGetValue(asset.Id, out var ratingA) ? Rated(asset, ratingA) : asset;

        return new Remedy(concern, $"rate {named}{others}, with cables and protection to match")
        {
            Change = site => site.MapAssets<Asset>(Upgraded),
        };
    }

    private static string Step(Profile limitKw, double byKw)
    {
        if (!limitKw.IsConstant)
            return $"by {Text.Number(byKw)} kW";

        var fromKw = limitKw.At(limitKw.Start);
        return $"from {Text.Number(fromKw)} to {Text.Number(fromKw + byKw)} kW";
    }

    private static Asset Rated(Asset asset, double ratingA)
    {
        if (asset is Panel panel)
            return panel with { Incomer = Rated(panel.Incomer, ratingA) };
        if (asset is not Grid { Incomer: { } incomer } grid)
            return asset;

        var rated = grid with { Incomer = Rated(incomer, ratingA) };
        if (grid.ImpliedImportLimitKw is not { } impliedKw || ratingA <= incomer.LimitA)
            return rated;

        var factor = ratingA / incomer.LimitA;
        return rated with
        {
            ImpliedImportLimitKw = factor * impliedKw,
            ImportLimitKw = grid.ImportLimitKw.Select(kw => factor * kw),
        };
    }

    private static Incomer Rated(Incomer incomer, double ratingA) =>
        incomer with
        {
            LimitA = Math.Max(incomer.LimitA, ratingA),
            Protection = incomer.Protection is { } device
                ? device with
                {
                    RatingA = Math.Max(device.RatingA, ratingA),
                }
                : null,
        };
}
