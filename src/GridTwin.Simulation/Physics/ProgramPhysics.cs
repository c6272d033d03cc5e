using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// A battery, load or renewable whose plant model is an outside program. The program is asked at each step, when its
/// set-point changes, and at any other time that it names.
/// </summary>
internal sealed class ProgramPhysics(Asset asset, OutsideProgram program, Site site)
    : Physics(site.Time.Start),
        IDisposable
{
    private const int ProtocolVersion = 1;
    private const double SocRangeTolerance = 1e-6;
    private const double SocWindowTolerance = 1e-9;

    // A program that asks for less is not refused at once, since it may be closing in on a limit.
    private const double MinIntervalSeconds = 0.001;

    private ProcessLink? _link;
    private double _naturalKw;

    public void Dispose() => Interlocked.Exchange(ref _link, null)?.Dispose();

    protected override void Revise(Site truth) => site = truth;

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        var answer = AskProgram(instruction);
        reading.PowerKw = instruction.IsDark ? 0 : answer["power_kw"];

        reading.WakeAt(site.Time.NextBoundaryAfter(now));
        reading.WakeAt(site.Availability(asset.Id).NextChangeAfter(now));
        reading.WakeAt(site.NextOutageChange(now));
        if (answer.TryGetValue("next_in_s", out var seconds))
            reading.WakeAfter(now, Math.Max(seconds, MinIntervalSeconds) / NodaConstants.SecondsPerHour);

        if (asset is Battery battery)
        {
            ReportBattery(battery, answer, instruction, reading);
            return;
        }

        _naturalKw = answer.GetValueOrDefault("free_kw", answer["power_kw"]);
        if (asset is not Load load)
            ReportRenewable(instruction, reading);
        else if (instruction.IsDark)
            LoadPhysics.ReportDark(_naturalKw, shiftedTodayKwh: 0, reading);
        else
            ReportLoad(load, instruction, reading);
    }

    private Dictionary<string, double> AskProgram(Instruction instruction)
    {
        var now = instruction.Now;
        var question = new JsonObject
        {
            ["protocol"] = ProtocolVersion,
            ["asset"] = asset.Id,
            ["time"] = now.ToDateTimeOffset(),
            ["elapsed_s"] = (now - site.Time.Start).TotalSeconds,
            ["set_point_kw"] = AskedKw(instruction),
            ["availability"] = instruction.ShareLeftOf(site.Availability(asset.Id)),
            ["outage"] = instruction.IsOutageOn(site),
            ["last"] = instruction.IsLast,
        };
        _link ??= new ProcessLink(program, ControllerOptions.DefaultTimeout);
        return _link.AskAsync(question.ToJsonString(), ParseAnswer).GetAwaiter().GetResult();
    }

    /// <summary>The whole power that is wanted of the asset, or null if it may run freely.</summary>
    private double? AskedKw(Instruction instruction)
    {
        if (instruction.IsDark)
            return 0;
        if (instruction.ForcedDrawKw is { } forcedKw)
            return forcedKw * asset.DrawSign;
        if (instruction.SetPoint is not { } setPoint)
            return null;

        // A load's set-point is a shift from its natural demand.
        var baselineKw = asset is Load ? _naturalKw : 0;
        return setPoint.PowerKw - setPoint.ShedKw + baselineKw;
    }

    private Dictionary<string, double> ParseAnswer(JsonElement answer)
    {
        string[] required = asset is Battery ? ["power_kw", "soc"] : ["power_kw"];
        string[] optional = asset is Battery ? ["min_kw", "max_kw", "next_in_s"] : ["free_kw", "next_in_s"];
        var values = answer
            .Members("The answer", [.. required, .. optional])
            .ToDictionary(member => member.Name, member => member.Number());

        if (required.FirstOrDefault(key => !values.ContainsKey(key)) is { } missing)
            throw new ArgumentException($"The answer has no '{missing}'.");
        if (values.GetValueOrDefault("soc") is < -SocRangeTolerance or > 1 + SocRangeTolerance)
            throw new ArgumentException("'soc' should be from 0 to 1.");
        return values;
    }

    private void ReportBattery(
        Battery battery,
        Dictionary<string, double> answer,
        Instruction instruction,
        AssetReading reading
    )
    {
        var soc = answer["soc"];
        var floorSoc = battery.FloorSoc(instruction.IsOutageOn(site));
        var defaultMinKw = soc > floorSoc + SocWindowTolerance ? -battery.Charging.DischargeKw : 0;
        var defaultMaxKw = soc < battery.SocMax - SocWindowTolerance ? battery.Charging.ChargeKw : 0;
        var lowestKw = instruction.IsDark ? 0 : Math.Min(0, answer.GetValueOrDefault("min_kw", defaultMinKw));
        var highestKw = instruction.IsDark ? 0 : Math.Max(0, answer.GetValueOrDefault("max_kw", defaultMaxKw));
        var askedKw = instruction.ForcedDrawKw ?? instruction.SetPoint?.PowerKw ?? reading.PowerKw;

        reading.State = new BatteryState(soc, SocPerHour: 0, Health: 1, lowestKw, highestKw);
        reading.Flexibility = new Flexibility(BalancingRole.Store, lowestKw, highestKw);
        reading.Breach = SetPointBreach.OutOfRange(askedKw, reading.PowerKw);
        reading.Rates.Add((Quantity.DischargeKwh, Math.Max(0, -reading.PowerKw)));
        reading.Levels.Add((Quantity.Soc, _ => soc));
        reading.Levels.Add((Quantity.StoredKwh, _ => soc * battery.CapacityKwh));
        if (instruction.IsLast)
            reading.AddFinalShortfall(battery.FinalShortfallAt(instruction.Now, soc, battery.CapacityKwh));
    }

    private void ReportLoad(Load load, Instruction instruction, AssetReading reading)
    {
        var shiftableKw = load.ShiftableFraction * Math.Max(0, _naturalKw);
        var wantedKw = _naturalKw + Math.Clamp(instruction.SetPointKw, -shiftableKw, shiftableKw);
        var unservedKw = Math.Max(0, wantedKw - reading.PowerKw);

        reading.State = new LoadState(_naturalKw, shiftableKw, ShiftKw: 0, ShiftedTodayKwh: 0);
        reading.Flexibility = new Flexibility(BalancingRole.Load, Math.Min(0, _naturalKw), _naturalKw);
        reading.Breach = Load.UnservedBreach(unservedKw);
        reading.Rates.Add((Quantity.UnservedKwh, unservedKw));
    }

    private void ReportRenewable(Instruction instruction, AssetReading reading)
    {
        var availableKw = instruction.IsDark ? 0 : Math.Max(0, _naturalKw);
        reading.State = new RenewableState(availableKw);
        reading.Flexibility = new Flexibility(BalancingRole.Renewable, -availableKw, HighestKw: 0);
    }
}
