namespace GridTwin.Files;

/// <summary>
/// Reads <c>reality:</c>. It mirrors the twin: its keys are laid over an asset's own and the asset is read again, so that
/// any parameter can have a true value and is checked in the same way.
/// </summary>
internal sealed class RealityReader(Site expected, ReadContext context)
{
    private static readonly string[] PlainProfileKeys = ["file", "values", "every", TimeOfUseReader.Key];
    private static readonly string[] FixedKeys = ["type", "bus", "from", "to"];
    private readonly Dictionary<ProfileKey, Profile> _expectedProfiles = expected.Profiles();
    private readonly Dictionary<ProfileKey, ProfileReality> _profiles = [];
    private readonly Dictionary<string, DriverBehaviour> _drivers = [];
    private readonly List<TrueValue> _trueValues = [];
    private readonly UncertaintyReader _uncertainty = new(expected.Profiles().Keys, context);

    public Reality Read(Section section, Field assets, Field? weather)
    {
        if (section.Optional("weather") is { } trueWeather)
        {
            var basis =
                weather is null || (trueWeather.Node as MapNode)?.Find("file") is not null ? null : weather.Node;
            context.Weather = WeatherReader.Read(Overlay(basis, trueWeather, null) with { Name = "weather" }, context);
            foreach (
                var key in _expectedProfiles.Keys.Except((expected with { Weather = context.Weather }).Profiles().Keys)
            )
            {
                trueWeather.Error($"has no {key.Name}.", "Give it every profile that the expected weather has.");
            }
        }

        var written = assets.AsNamed().ToDictionary();
        var truth = expected.Assets.ToDictionary(asset => asset.Id);
        foreach (var (id, changes) in section.Optional("assets")?.AsNamed() ?? [])
        {
            if (!written.TryGetValue(id, out var nameplate))
            {
                changes.Error("is not an asset of the twin.", Spelling.Suggest(id, written.Keys));
            }
            else if (
                truth.TryGetValue(id, out var stated)
                && AssetReaders.Read(id, Overlay(nameplate.Node, changes, stated), context) is { } asset
            )
            {
                truth[id] = asset;
            }
        }

        var site = expected with
        {
            Weather = context.Weather,
            Assets = [.. expected.Assets.Select(asset => truth[asset.Id])],
        };
        var faults = section
            .Optional("faults")
            ?.AsList()
            .Select(item => item.AsSection(new FaultReader(expected, context).Read))
            .OfType<FaultRisk>();
        return new(site, _profiles, _drivers, _trueValues, [.. faults ?? []], _uncertainty.Finish());
    }

    private Field Overlay(Node? basis, Field changes, Asset? asset)
    {
        var merged = basis as MapNode ?? new MapNode(changes.Place, []);
        foreach (var (key, field) in changes.AsNamed())
        {
            var profileKey = new ProfileKey(asset?.Id, key);
            var isDeparture = field.Node is MapNode map && !PlainProfileKeys.Any(plain => map.Find(plain) is not null);
            Node? value = null;
            if (FixedKeys.Contains(key))
            {
                field.Error("cannot differ in reality.", "Remove it.");
            }
            else if (key == "drivers" && asset is CarPark or Vehicle)
            {
                _drivers[asset.Id] = field.AsSection(section => ReadDrivers(section, asset is CarPark));
            }
            else if (_expectedProfiles.ContainsKey(profileKey))
            {
                value = isDeparture ? field.AsSection(section => ReadDeparture(section, profileKey)) : field.Node;
            }
            else if (isDeparture && key == "power_kw" && asset is Renewable)
            {
                field.Error(
                    "is worked out from the weather.",
                    "Put this under reality.weather, on irradiance_w_m2 or wind_m_s."
                );
            }
            else if (isDeparture && asset is null)
            {
                field.Error(
                    "is not a profile of the twin's weather.",
                    Spelling.Suggest(key, [Weather.IrradianceKey, Weather.TemperatureKey, Weather.WindKey])
                );
            }
            else if (asset is CarPark or Vehicle && Spelling.Nearest(key, ["drivers"]) is not null)
            {
                field.Error("is an unknown key.", "Did you mean 'drivers'?");
            }
            else
            {
                value =
                    key == "sessions" || field.Node is null
                        ? field.Node
                        : Node.Merge(merged.Find(key)?.Value, field.Node);
            }

            if (value is null)
                continue;
            merged = merged.With(new(key, field.Place, value));
            _trueValues.Add(new(profileKey, isDeparture && _expectedProfiles.ContainsKey(profileKey)));
        }

        return changes with
        {
            Node = merged,
        };
    }

    /// <summary>Returns the profile that really happened, if one is given.</summary>
    private Node? ReadDeparture(Section section, ProfileKey key)
    {
        var actual = section.Optional("actual");
        var error = _uncertainty.Read(section, key);
        _profiles[key] = new(
            error,
            section.Optional("known")?.AsChoice(("forecast", false), ("past", true)) ?? false,
            actual is not null
        );
        return actual?.Node;
    }

    private DriverBehaviour ReadDrivers(Section section, bool takesVisitors)
    {
        DriverHabit? ReadHabit(string key, string amountKey, Func<Field, Distribution> amount) =>
            section
                .Optional(key)
                ?.AsSection(habit => new DriverHabit(
                    habit.Number("share", Bounds.Fraction),
                    amount(habit.Required(amountKey))
                ));

        return new(
            ReadHabit("late", "by", DistributionReader.OfHours),
            ReadHabit("leave_early", "by", DistributionReader.OfHours),
            ReadHabit("emptier", "by_kwh", field => DistributionReader.OfNumbers(field, Bounds.NotNegative)),
            section.Optional("stay_away")?.AsSection(habit => habit.Number("share", Bounds.Fraction)) ?? 0,
            takesVisitors
                ? section.Optional("unannounced")?.AsSection(pattern => SessionPatternReader.Read(pattern, context))
                : null
        );
    }
}
