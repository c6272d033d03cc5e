namespace GridTwin.Model;

/// <summary>A parameter of an asset that can be fitted to measurements.</summary>
/// <param name="Key">Its key within the asset.</param>
/// <param name="Value">Its value in the twin.</param>
/// <param name="Set">Gives a copy of an asset of that type with another value.</param>
internal sealed record Tunable(string Key, double Value, Func<Asset, double, Asset> Set)
{
    public static Tunable Of<T>(string key, double value, Func<T, double, T> set)
        where T : Asset => new(key, value, (asset, other) => set((T)asset, other));
}
