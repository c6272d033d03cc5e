using System.Text.Json.Nodes;

namespace GridTwin.Control;

/// <summary>Translates for a policy, in one run: observations into arrays, and its actions into decisions.</summary>
internal sealed class ArrayTranslator
{
    private readonly TimeGrid _run;
    private readonly ActionLayout _layout;
    private readonly ActionDecoder _decoder;
    private readonly ObservationFields _fields = new();
    private readonly float[] _hourOfDay;
    private readonly float[] _dayOfWeek;
    private readonly float[] _hoursLeft;
    private readonly ChargerFields _chargers;
    private readonly AssetFields _assets;
    private readonly SupplyFields _supply;
    private readonly ForecastFields _forecasts;

    public ArrayTranslator(PriorKnowledge knowledge, ArraySettings settings)
    {
        _run = knowledge.Site.Time;
        _layout = new ActionLayout(knowledge.Site, knowledge.Network);
        _decoder = new ActionDecoder(knowledge, _layout, settings);
        _hourOfDay = _fields.Add("hour_of_day", 1);
        _dayOfWeek = _fields.Add("day_of_week", 1);
        _hoursLeft = _fields.Add("hours_left", 1);
        _chargers = new ChargerFields(_fields, _layout, knowledge.Network);
        _assets = new AssetFields(_fields, _layout.Assets);
        _supply = new SupplyFields(_fields, knowledge.Site, knowledge.Network);
        _forecasts = new ForecastFields(_fields, knowledge, settings.ForecastSteps);
    }

    public int ActionSize => _layout.Size;

    /// <summary>What the arrays' indices stand for, and an observation's fields in the order of their bytes.</summary>
    public JsonObject Describe()
    {
        static JsonArray ArrayOf(IEnumerable<string> ids) => new([.. ids.Select(id => (JsonNode)id)]);

        var shapes = new JsonObject();
        foreach (var (name, shape) in _fields.Shapes)
            shapes[name] = new JsonArray([.. shape.Select(length => (JsonNode)length)]);

        return new JsonObject
        {
            ["chargers"] = ArrayOf(_layout.ChargerIds),
            ["assets"] = ArrayOf(_layout.Assets.Select(asset => asset.Id)),
            ["panels"] = ArrayOf(_supply.Panels.Select(panel => panel.Asset.Id)),
            ["steps"] = _run.Count,
            ["step_hours"] = _run.StepHours,
            ["fields"] = shapes,
        };
    }

    /// <summary>Call it in place of <see cref="Encode"/> for a step that nobody looks at.</summary>
    public void Skip(Observation observation) => _forecasts.Skip(observation);

    /// <inheritdoc cref="ObservationFields.ToBytes"/>
    public ReadOnlySpan<byte> Encode(Observation observation)
    {
        var local = observation.Now.InZone(_run.Zone);
        _fields.Clear();
        _hourOfDay[0] = (float)((double)local.TickOfDay / NodaConstants.TicksPerHour);
        _dayOfWeek[0] = local.DayOfWeek - IsoDayOfWeek.Monday;
        _hoursLeft[0] = (float)observation.Now.HoursUntil(_run.End);
        _chargers.Fill(observation);
        _assets.Fill(observation);
        _supply.Fill(observation);
        _forecasts.Fill(observation);
        return _fields.ToBytes();
    }

    /// <inheritdoc cref="ActionDecoder.Decide"/>
    public Decision Decide(ReadOnlyMemory<double> action, Observation observation) =>
        _decoder.Decide(action, observation);
}
