namespace GridTwin.Tests;

/// <summary>
/// Noisy telemetry of a site whose true parameters are these. It is worked out here, from the equations in the manual.
/// </summary>
internal sealed record Meters(int Seed, int Days = 12)
{
    public const string Assets = """
        grid: {type: grid, import_limit_kw: 500, export_limit_kw: 500, buy_price: 0.2}
        roof: {type: pv, rated_kw: 100}
        battery: {type: battery, capacity_kwh: 200, charge_kw: 50, charge_efficiency: 0.95, discharge_efficiency: 0.95,
          soc_min: 0.1, soc_max: 0.9, soc_initial: 0.5}
        """;

    public static string Twin => Yaml(Assets, 24, "15min", "weather: {irradiance_w_m2: 300}");

    public double CapacityKwh { get; init; } = 200;

    /// <summary>Before this day the capacity is the nameplate's.</summary>
    public int FromDay { get; init; }

    public double ChargeEfficiency { get; init; } = 0.95;

    public double DischargeEfficiency { get; init; } = 0.95;

    public double NoLoadLoss { get; init; }

    public double QuadraticLoss { get; init; }

    public double Yield { get; init; } = 1;

    public bool HasStoredKwh { get; init; }

    public bool Discharges { get; init; } = true;

    /// <summary>
    /// Every 5 minutes, with errors of 1% on power, 0.5 points on the state of charge and 3% on irradiance.
    /// </summary>
    public IEnumerable<(Instant Time, string Asset, string Quantity, double Value)> Readings()
    {
        var (random, soc, askedKw, clearness) = (new Random(Seed), 0.5, 0.0, 1.0);
        double Noise(double deviation) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation);
        for (var tick = 0; tick < Days * 288; tick++)
        {
            var (time, capacityKwh) = (At(tick / 12.0), tick >= FromDay * 288 ? CapacityKwh : 200);
            if (tick % 12 == 0)
            {
                (askedKw, clearness) = (
                    Discharges ? Math.Sign(0.5 - soc + Noise(0.15)) * random.Next(0, 11) * 5.0 : 2,
                    0.3 + (0.7 * random.NextDouble())
                );
            }

            if ((askedKw > 0 && soc > 0.86) || (askedKw < 0 && soc < 0.14))
                askedKw = 0;
            var (load, wm2) = (
                Math.Abs(askedKw) / 50,
                900 * clearness * Math.Max(0, Math.Sin((tick % 288 / 144.0 * Math.PI) - (Math.PI / 2)))
            );
            var relative =
                load == 0
                    ? 1
                    : load / (load + NoLoadLoss + (QuadraticLoss * load * load)) * (1 + NoLoadLoss + QuadraticLoss);
            yield return (time, "battery", "set_point_kw", askedKw);
            yield return (time, "battery", "power_kw", (askedKw * (1 + Noise(0.01))) + Noise(0.05));
            yield return (time, "battery", "soc", soc + Noise(0.005));
            if (HasStoredKwh)
                yield return (time, "battery", "stored_kwh", (soc * capacityKwh) + Noise(1));
            yield return (time, "roof", "power_kw", wm2 / 10 * Yield * (1 + Noise(0.01)));
            yield return (time, "weather", "irradiance_w_m2", wm2 * (1 + Noise(0.03)));
            yield return (time, "grid", "power_kw", askedKw - (wm2 / 10 * Yield));
            soc +=
                (askedKw > 0 ? askedKw * ChargeEfficiency * relative : askedKw / DischargeEfficiency / relative)
                / 12
                / capacityKwh;
        }
    }

    public string ToCsv()
    {
        var rows = Readings().GroupBy(reading => reading.Time).ToList();
        return $"time,{string.Join(',', rows[0].Select(reading => $"{reading.Asset}.{reading.Quantity}"))}\n"
            + string.Concat(
                rows.Select(row =>
                    $"{Text.Utc(row.Key)},{string.Join(',', row.Select(reading => $"{reading.Value:F4}"))}\n"
                )
            );
    }

    public IEnumerable<string> ToLines(int fromDay, int untilDay) =>
        Readings()
            .Where(reading => reading.Time >= At(24 * fromDay) && reading.Time < At(24 * untilDay))
            .Select(reading =>
                $"telemetry,asset={reading.Asset} {reading.Quantity}={reading.Value:F4} "
                + $"{reading.Time.ToUnixTimeSeconds()}"
            );

    public MeasuredSite ToSite() => SiteOf(Twin, ToCsv());

    public static MeasuredSite SiteOf(string twin, string csv)
    {
        using var folder = new Scratch();
        var site = TwinOf(twin).Expected;
        var measurements = TelemetryFile.Read(new(folder.Write("m.csv", csv), []), site);
        return new(site, measurements, measurements.Period!.Value);
    }
}
