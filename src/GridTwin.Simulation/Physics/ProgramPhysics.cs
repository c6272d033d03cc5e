using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>A battery, load or renewable whose plant model is an outside program. It is asked at each step, and whenever else it wants or its set-point changes.</summary>
internal sealed class ProgramPhysics(Asset asset, OutsideProgram program, Site site)
    : Physics(site.Time.Start),
        IDisposable
{
    private ProcessLink? _link;
    private double _naturalKw;

    public void Dispose() => Interlocked.Exchange(ref _link, null)?.Dispose();

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        double? askedKw =
            instruction.ForcedDrawKw * asset.DrawSign
            ?? (
                instruction.SetPoint is { } given
                    ? given.PowerKw - given.ShedKw + (asset is Load ? _naturalKw : 0)
                    : null
            );
        var question = new JsonObject
        {
            ["protocol"] = 1,
            ["asset"] = asset.Id,
            ["time"] = now.ToDateTimeOffset(),
            ["elapsed_s"] = (now - site.Time.Start).TotalSeconds,
            ["set_point_kw"] = askedKw,
            ["availability"] = site.Availability(asset.Id).At(now),
            ["last"] = instruction.IsLast,
        };
        _link ??= new(program, ControllerOptions.DefaultTimeout);
        var answer = _link.AskAsync(question.ToJsonString(), Read).GetAwaiter().GetResult();

        reading.PowerKw = answer["power_kw"];
        reading.WakeAt(site.Time.NextBoundaryAfter(now));
        reading.WakeAt(site.Availability(asset.Id).NextChangeAfter(now));

        // A floor on the interval keeps a program from holding the clock still.
        if (answer.TryGetValue("next_in_s", out var seconds))
            reading.WakeAfter(now, Math.Max(seconds, 0.001) / NodaConstants.SecondsPerHour);
        if (asset is Battery battery)
            AsBattery(battery, answer, instruction, reading);
        else
            AsFreeRunning(answer.GetValueOrDefault("free_kw", reading.PowerKw), instruction, reading);
    }

    private Dictionary<string, double> Read(JsonElement answer)
    {
        string[] required = asset is Battery ? ["power_kw", "soc"] : ["power_kw"];
        string[] optional = asset is Battery ? ["min_kw", "max_kw", "next_in_s"] : ["free_kw", "next_in_s"];
        var values = answer
            .Members("The answer", [.. required, .. optional])
            .ToDictionary(member => member.Name, member => member.Number());
        if (required.FirstOrDefault(key => !values.ContainsKey(key)) is { } missing)
            throw new ArgumentException($"The answer has no '{missing}'.");
        if (values.GetValueOrDefault("soc") is < -1e-6 or > 1 + 1e-6)
            throw new ArgumentException("'soc' should be from 0 to 1.");
        return values;
    }

    private static void AsBattery(
        Battery battery,
        Dictionary<string, double> answer,
        Instruction instruction,
        AssetReading reading
    )
    {
        var soc = answer["soc"];
        var lowestKw = Math.Min(
            0,
            answer.GetValueOrDefault("min_kw", soc > battery.SocMin + 1e-9 ? -battery.Charging.DischargeKw : 0)
        );
        var highestKw = Math.Max(
            0,
            answer.GetValueOrDefault("max_kw", soc < battery.SocMax - 1e-9 ? battery.Charging.ChargeKw : 0)
        );
        reading.State = new BatteryState(soc, 0, 1, lowestKw, highestKw);
        reading.Flexibility = new(BalancingRole.Store, lowestKw, highestKw);
        reading.Breach = AssetReading.OutOfRange(
            instruction.ForcedDrawKw ?? instruction.SetPoint?.PowerKw ?? reading.PowerKw,
            reading.PowerKw
        );
        reading.Rates.Add((Quantity.DischargeKwh, Math.Max(0, -reading.PowerKw)));
        reading.Levels.Add((Quantity.Soc, _ => soc));
        reading.Levels.Add((Quantity.StoredKwh, _ => soc * battery.CapacityKwh));
        if (instruction.IsLast)
            reading.AddFinalMiss(battery.MissAt(instruction.Now, soc, battery.CapacityKwh));
    }

    private void AsFreeRunning(double freeKw, Instruction instruction, AssetReading reading)
    {
        _naturalKw = freeKw;
        if (asset is not Load load)
        {
            reading.State = new RenewableState(Math.Max(0, freeKw));
            reading.Flexibility = new(BalancingRole.Renewable, -Math.Max(0, freeKw), 0);
            return;
        }

        var roomKw = load.ShiftableFraction * Math.Max(0, freeKw);
        var unservedKw = Math.Max(
            0,
            freeKw + Math.Clamp(instruction.SetPoint?.PowerKw ?? 0, -roomKw, roomKw) - reading.PowerKw
        );
        reading.State = new LoadState(freeKw, roomKw, 0, 0);
        reading.Flexibility = new(BalancingRole.Load, Math.Min(0, freeKw), freeKw);
        reading.Breach = Load.Unserved(unservedKw);
        reading.Rates.Add((Quantity.UnservedKwh, unservedKw));
    }
}
