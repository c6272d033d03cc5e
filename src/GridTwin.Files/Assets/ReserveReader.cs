namespace GridTwin.Files;

internal static class ReserveReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        var isEnergy = section.Optional("delivery")?.AsChoice(("capacity", false), ("energy", true)) ?? false;
        if (isEnergy)
            section.Forbid("delivery: energy", "endurance", "call_price_per_kwh", "penalty_per_kwh");
        return new Reserve(
            id,
            ProfileReader.Read(section.Required("price_per_kw_h"), context, PhysicalDimension.Price),
            section.Optional("providers")?.AsList().Select(provider => provider.AsText()).OfType<string>().ToList(),
            section.Number("max_kw", Bounds.NotNegative, double.PositiveInfinity),
            section.Optional("endurance")?.AsDuration(mayBeZero: false) ?? Duration.FromHours(1),
            section.Number("call_price_per_kwh", Bounds.NotNegative, 0),
            section.Number("penalty_per_kwh", Bounds.NotNegative, 0),
            isEnergy
        );
    }

    public static void CheckProviders(Reserve reserve, Field field, IReadOnlyList<Asset> assets)
    {
        var network = new Network(assets);
        List<string> able =
        [
            .. assets
                .Where(asset => asset is Battery or CarPark && network.IsElectric(asset))
                .Select(asset => asset.Id),
        ];
        if (!assets.Any(asset => asset is Grid))
            field.Error("needs a grid, and the site has none.", "Remove the reserve.");
        foreach (var id in reserve.Providers?.Except(able) ?? [])
        {
            field.Error(
                $"names {Spelling.Quote(id)}, which is not an electric battery, vehicle or car park of the twin.",
                able.Count > 0 ? Spelling.Suggest(id, able) : "Remove it from 'providers'."
            );
        }
    }
}
