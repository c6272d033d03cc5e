namespace GridTwin.Model;

/// <summary>The values that the twin and an FMU can exchange, by their keys in the twin.</summary>
internal static class FmuSignals
{
    public const string SetPoint = "set_point_kw";
    public const string Actual = "actual_kw";
    public const string Nominal = "nominal_kw";
    public const string PanelIrradiance = "panel_irradiance_w_m2";
    public const string Power = "power_kw";
    public const string Soc = "soc";
    public const string MinPower = "min_kw";
    public const string MaxPower = "max_kw";
    public const string Capacity = "capacity_kwh";
    public const string InitialSoc = "soc_initial";

    /// <summary>The inputs that follow a profile of the twin.</summary>
    public static IReadOnlyList<string> ProfileKeys { get; } =
    [Nominal, Weather.IrradianceKey, PanelIrradiance, Weather.TemperatureKey, Weather.WindKey];

    public static IReadOnlyList<string> InputKeys { get; } = [SetPoint, Actual, .. ProfileKeys];

    public static IReadOnlyList<string> OutputKeys { get; } = [Power, Soc, MinPower, MaxPower];

    public static IReadOnlyList<string> NameplateKeys { get; } =
    [
        Capacity,
        InitialSoc,
        "soc_min",
        "soc_max",
        "charge_kw",
        "discharge_kw",
        "charge_efficiency",
        "discharge_efficiency",
        "rated_kw",
    ];

    public static bool IsStore(Asset asset) => asset is Battery or ThermalStore;

    /// <summary>Whether an asset of this kind has the value.</summary>
    public static bool AppliesTo(string key, Asset asset) =>
        key switch
        {
            SetPoint or Soc or MinPower or MaxPower => IsStore(asset),
            Actual or Nominal => !IsStore(asset),
            PanelIrradiance => asset is Pv,
            _ => !NameplateKeys.Contains(key) || NameplateValue(key, asset) is not null,
        };

    /// <summary>The profile of the weather from which an input comes. Null if it needs none.</summary>
    public static (string Key, Profile? Profile)? WeatherFor(string key, Weather weather) =>
        key switch
        {
            Weather.IrradianceKey or PanelIrradiance => (Weather.IrradianceKey, weather.IrradianceWm2),
            Weather.TemperatureKey => (key, weather.TemperatureC),
            Weather.WindKey => (key, weather.WindMs),
            _ => null,
        };

    /// <summary>The profile of one of the <see cref="ProfileKeys"/>.</summary>
    public static Profile ProfileOf(string key, Asset asset, Weather weather) =>
        (key, asset) switch
        {
            (Nominal, Load load) => load.DemandKw,
            (Nominal, Renewable source) => source.AvailableKw(weather),
            (PanelIrradiance, Pv pv) => pv.IrradianceOnPanels(weather),
            _ => WeatherFor(key, weather)?.Profile ?? throw new InvalidOperationException($"The weather has no {key}."),
        };

    /// <summary>Null if the asset's nameplate has no such value.</summary>
    public static double? NameplateValue(string key, Asset asset) =>
        (key, asset) switch
        {
            (Capacity, Battery battery) => battery.CapacityKwh,
            (InitialSoc, Battery battery) => battery.SocInitial,
            ("soc_min", Battery battery) => battery.SocMin,
            ("soc_max", Battery battery) => battery.SocMax,
            ("charge_kw", Battery battery) => battery.Charging.ChargeKw,
            ("discharge_kw", Battery battery) => battery.Charging.DischargeKw,
            ("charge_efficiency", Battery battery) => battery.Charging.ChargeEfficiency,
            ("discharge_efficiency", Battery battery) => battery.Charging.DischargeEfficiency,
            (Capacity, ThermalStore tank) => tank.CapacityKwh,
            (InitialSoc, ThermalStore tank) => tank.SocInitial,
            ("charge_kw", ThermalStore tank) => tank.ChargeKw,
            ("discharge_kw", ThermalStore tank) => tank.DischargeKw,
            ("rated_kw", Renewable { PowerKw: null } source) => source.RatingKw,
            _ => null,
        };
}
