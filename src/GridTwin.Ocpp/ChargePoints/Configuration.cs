using System.Globalization;

namespace GridTwin.Ocpp;

/// <summary>The values of one charge point's settings. They outlast a reboot.</summary>
internal sealed class Configuration
{
    private readonly Charger _charger;
    private readonly Dictionary<Setting, string> _values = new(ReferenceEqualityComparer.Instance);

    /// <summary>A twin with short steps is sampled at least once in each.</summary>
    public Configuration(Charger charger, Duration step)
    {
        _charger = charger;
        var sampleSeconds = Math.Clamp((int)step.TotalSeconds, 1, Integer(Setting.SampleInterval));
        TrySet(Setting.SampleInterval, Setting.TextOf(sampleSeconds));
    }

    public string this[Setting setting]
    {
        get
        {
            if (!_values.TryGetValue(setting, out var value))
                _values[setting] = value = setting.Initial(_charger);
            return value;
        }
    }

    public int Integer(Setting setting) => int.Parse(this[setting], CultureInfo.InvariantCulture);

    public Duration Seconds(Setting setting) => Duration.FromSeconds(Integer(setting));

    public bool Flag(Setting setting) => bool.Parse(this[setting]);

    /// <summary>Returns false for a setting that is read-only, and for a value that it cannot have.</summary>
    public bool TrySet(Setting setting, string text)
    {
        if (!setting.IsWritable || Normalised(setting.Type, text.Trim()) is not { } value)
            return false;

        _values[setting] = value;
        return true;
    }

    private string? Normalised(SettingType type, string text)
    {
        if (type == SettingType.Boolean)
            return bool.TryParse(text, out var flag) ? Setting.TextOf(flag) : null;
        if (type == SettingType.Integer)
            return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _) ? text : null;

        var measurands = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var areAllKnown = measurands.All(MeterSample.MeasurandsOf(_charger).Contains);
        return areAllKnown ? string.Join(',', measurands.Distinct()) : null;
    }
}
