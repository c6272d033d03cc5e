using System.Globalization;

namespace GridTwin.Files;

/// <summary>Writes the YAML of a first twin. What the data files do not tell is guessed, and marked as such.</summary>
internal sealed class StarterTwinWriter(StarterTwin files, StarterPeriod period, string folder)
{
    private const int ServedSessionsPercent = 98;
    private const double FastestChargerKw = 350;
    private const double GridLimitRoundingKw = 10;
    private const double AssumedPricePerKwh = 0.25;
    private const double AssumedPvKw = 50;
    private const double AssumedTiltDeg = 25;
    private const double AssumedVoltageV = 400;
    private const string LimitReason = "the load's peak plus half of the chargers' total power";

    private static readonly double[] UsualChargerKw = [7.4, 11, 22, 50, 150];
    private static readonly double[] UsualStationA = [16, 32, 63];
    private static readonly double[] UsualFuseA = [25, 35, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630];

    private readonly List<string> _lines = [];
    private readonly Dictionary<string, string> _givenKeys = files.Wiring.Keys();
    private readonly double _voltageV = files.Wiring.VoltageV ?? AssumedVoltageV;

    private double StationKwPerA => files.Wiring.StationWiring.KwPerA(_voltageV);

    public string Write(DateTimeZone zone)
    {
        var chargers = files.Sessions?.Log?.MostParked ?? 0;
        var chargeKw = files.Wiring.StationA * StationKwPerA ?? GuessChargeKw(files.Sessions?.Log);

        WriteTopLevel(zone);
        _lines.Add("assets:");
        WriteGrid(GuessGridLimitKw(chargers * chargeKw));
        WriteLoad();
        WritePv();
        WriteCarPark(chargers, chargeKw);
        return string.Join('\n', _lines) + "\n";
    }

    /// <summary>The lowest usual rating at which nearly all sessions get their energy within their stay.</summary>
    private static double GuessChargeKw(LogTotals? log)
    {
        var neededKw = log?.KwThatServes(ServedSessionsPercent) ?? 0;
        return UsualChargerKw.FirstOrDefault(kw => kw >= neededKw, FastestChargerKw);
    }

    private static double UsualRating(double[] ratings, double needed) =>
        ratings.FirstOrDefault(rating => rating >= needed, Math.Ceiling(needed));

    private static double PeakKw(Inspection load)
    {
        var hasKnownUnit = load.Figures.Any(figure => figure.Key == "peak_kw");
        return load.Figure(hasKnownUnit ? "peak_kw" : "max");
    }

    private static string Assume(double value, string? reason = null) => MarkAssumed(Text.Number(value), reason);

    private static string MarkAssumed(string value, string? reason)
    {
        var comment = reason is null ? StarterTwin.AssumedComment : $"{StarterTwin.AssumedComment}: {reason}";
        return $"{value}    {comment}";
    }

    private static MapNode WithValue(MapNode map, string key, string value) =>
        map.With(new Entry(key, Place: default, ScalarNode.Of(value)));

    private double GuessGridLimitKw(double installedChargingKw)
    {
        var loadKw = files.Load is null ? 0 : PeakKw(files.Load);
        var neededKw = loadKw + (installedChargingKw / 2);
        return Math.Max(GridLimitRoundingKw, GridLimitRoundingKw * Math.Ceiling(neededKw / GridLimitRoundingKw));
    }

    private void WriteTopLevel(DateTimeZone zone)
    {
        _lines.Add(
            $"# A first twin. Values marked '{StarterTwin.AssumedComment}' are guesses: replace them with your own."
        );
        _lines.Add("format: 1");
        if (files.Prices?.Currency is { } currency && Currencies.IsCode(currency))
            _lines.Add($"currency: {currency}");

        var start = period.Run.Start.InZone(zone).ToString("uuuu-MM-dd'T'HH:mmo<m>", CultureInfo.InvariantCulture);
        var duration = Text.Span(period.Run.Duration);
        var step = $"{StarterPeriod.StepMinutes}min";
        _lines.Add($"time: {{start: {start}, zone: {zone.Id}, duration: {duration}, step: {step}}}");
        if (files.Weather is not null)
            _lines.Add($"weather: {ReferenceTo(files.Weather)}");
    }

    private void WriteGrid(double limitKw)
    {
        StartAsset("grid", type: "grid");
        if (files.Wiring.IsGiven)
        {
            var kwPerA = Wiring.ThreePhase.KwPerA(_voltageV);
            var fuseA = files.Wiring.FuseA ?? UsualRating(UsualFuseA, limitKw / kwPerA);
            AddGivenOr(GridReader.VoltageKey, Assume(AssumedVoltageV, "from line to line"));
            AddGivenOr(PanelReader.LimitKey, Assume(fuseA, $"a main fuse for {LimitReason}"));
            limitKw = Math.Floor(fuseA * kwPerA);
        }
        else
        {
            AddKey("import_limit_kw", Assume(limitKw, LimitReason));
        }

        if (files.Pv is not null || files.Weather is not null)
            AddKey("export_limit_kw", Assume(limitKw));
        AddKey("buy_price", files.Prices is null ? Assume(AssumedPricePerKwh) : ReferenceTo(files.Prices));
    }

    private void WriteLoad()
    {
        if (files.Load is null)
            return;
        StartAsset("building", type: "load");
        AddKey("power_kw", ReferenceTo(files.Load));
    }

    private void WritePv()
    {
        if (files.Pv is null && files.Weather is null)
            return;
        StartAsset("roof", type: "pv");
        if (files.Pv is not null)
        {
            AddKey("power_kw", ReferenceTo(files.Pv));
            return;
        }

        AddKey("rated_kw", Assume(AssumedPvKw));
        if (files.Weather?.Figures.Any(figure => figure.Key == "latitude") == true)
        {
            AddKey("tilt_deg", Assume(AssumedTiltDeg, "facing the equator, unless you add azimuth_deg"));
            AddKey("transposition", "perez");
        }
    }

    private void WriteCarPark(int chargers, double chargeKw)
    {
        if (files.Sessions is null)
            return;
        StartAsset("lot", type: "car_park");
        var count = MarkAssumed($"{chargers}", "the most cars that are parked at the same time in the log");
        var ratingReason = $"enough for {ServedSessionsPercent}% of the sessions";
        if (files.Wiring.IsGiven)
        {
            WriteStations(
                count,
                Assume(UsualRating(UsualStationA, Math.Round(chargeKw / StationKwPerA)), ratingReason)
            );
        }
        else
        {
            AddKey("chargers", count);
            AddKey("charge_kw", Assume(chargeKw, ratingReason));
        }

        AddKey("sessions", ReferenceTo(files.Sessions));
    }

    private void WriteStations(string count, string assumedMaxA)
    {
        const int Depth = 3;
        _lines.Add("    stations:");
        AddKey("count", count, Depth);
        AddGivenOr(PhaseReader.Key, MarkAssumed($"[{Wiring.ThreePhase}]", reason: null), Depth);
        AddKey("rotate", MarkAssumed("true", "each station is wired one line on from the one before it"), Depth);
        AddGivenOr(StationReader.MaxKey, assumedMaxA, Depth);
        AddKey(StationReader.MinKey, "6", Depth);
        AddKey(StationReader.StepKey, MarkAssumed("1", "the stations offer whole amps"), Depth);
    }

    private void StartAsset(string id, string type)
    {
        _lines.Add($"  {id}:");
        AddKey("type", type);
    }

    private void AddKey(string key, string value, int depth = 2) =>
        _lines.Add($"{new string(' ', 2 * depth)}{key}: {value}");

    private void AddGivenOr(string key, string assumed, int depth = 2) =>
        AddKey(key, _givenKeys.GetValueOrDefault(key, assumed), depth);

    /// <summary>The keys by which the twin reads a data file, on one line.</summary>
    private string ReferenceTo(Inspection file)
    {
        var givenPath = (ScalarNode)file.Keys.Entries[0].Value;
        var relativePath = Path.GetRelativePath(folder, Path.GetFullPath(givenPath.Text)).Replace('\\', '/');
        var keys = WithValue(file.Keys, "file", relativePath);

        var shift = period.ShiftOf(file);
        if (shift == Duration.Zero)
            return YamlText.OnOneLine(keys);
        var shiftedKeys = WithValue(keys, "shift", FormattableString.Invariant($"{shift.TotalHours}h"));
        return MarkAssumed(YamlText.OnOneLine(shiftedKeys), "shifted to cover the same dates as the other files");
    }
}
