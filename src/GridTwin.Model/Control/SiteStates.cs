using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace GridTwin.Model;

/// <summary>
/// The states of a site's assets, and then of its parked cars in order of arrival. They are keyed by asset id, or by
/// <c>park/car</c>. The cars are indexed only once one is looked up, which a rule never needs to do.
/// </summary>
internal sealed class SiteStates(Dictionary<string, AssetState> assets, List<CarState> cars)
    : IReadOnlyDictionary<string, AssetState>
{
    private Dictionary<string, CarState>? _carsById;

    /// <summary>Must not be changed.</summary>
    public Dictionary<string, AssetState> Assets => assets;

    /// <summary>Must not be changed.</summary>
    public List<CarState> Cars => cars;

    public int Count => assets.Count + cars.Count;

    public IEnumerable<string> Keys => this.Select(entry => entry.Key);

    public IEnumerable<AssetState> Values => assets.Values.Concat(cars);

    public AssetState this[string key] => TryGetValue(key, out var state) ? state : throw new KeyNotFoundException(key);

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out AssetState value)
    {
        if (assets.TryGetValue(key, out value))
            return true;

        _carsById ??= cars.ToDictionary(car => car.Id);
        value = _carsById.GetValueOrDefault(key);
        return value is not null;
    }

    /// <summary>A copy in which each state is changed, given its id. A car must stay a car.</summary>
    public SiteStates Map(Func<string, AssetState, AssetState> change) =>
        new(
            assets.ToDictionary(asset => asset.Key, asset => change(asset.Key, asset.Value)),
            cars.ConvertAll(car => (CarState)change(car.Id, car))
        );

    public IEnumerator<KeyValuePair<string, AssetState>> GetEnumerator()
    {
        foreach (var asset in assets)
            yield return asset;
        foreach (var car in cars)
            yield return new KeyValuePair<string, AssetState>(car.Id, car);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
