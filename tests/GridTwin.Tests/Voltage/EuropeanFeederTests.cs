using System.Globalization;
using System.Text;

namespace GridTwin.Tests;

/// <summary>The IEEE European low-voltage test feeder, as a twin made from its OpenDSS files.</summary>
public sealed class EuropeanFeederTests
{
    private const double ToleranceV = 0.01;

    // The source has 3,000 A of fault current at 11 kV, and the transformer 0.4% of resistance and 4% of reactance.
    private const string Supply = """
        grid:
          type: grid
          bus: source
          voltage_v: 416
          source_voltage_pu: 1.05
          impedance: {fault_level_mva: 57.1577, x_over_r: 4}
          import_limit_kw: 800
          buy_price: 0.2
          cables: {file: cables.csv}
        transformer:
          type: panel
          to: 1
          impedance: {transformer_kva: 800, short_circuit_percent: 4.01995, resistance_percent: 0.4}
        """;

    [Fact]
    public async Task Every_bus_has_its_published_voltages_at_minute_566()
    {
        using var folder = new Scratch();
        var twin = WriteTwin(folder, firstMinute: 566, minutes: 1);

        await Processes.GridTwin(folder, "run", twin, "--controller", "uncontrolled", "--out", "run");

        var voltagesV = File.ReadLines(folder["run/voltages.csv"])
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0], cells => Number(cells[3]));
        var workbook = await File.ReadAllBytesAsync(
            Data("solution_minute_566.xlsx"),
            TestContext.Current.CancellationToken
        );
        var sheet = Encoding.UTF8.GetString(WorkbookReader.ToCsv(workbook, "solution", default, "Voltages"));
        var published = sheet.Trim().Split('\n').Skip(2).Select(line => line.Replace("\"", "").Split(',')).ToList();
        Assert.Equal(906, published.Count);
        foreach (var cells in published)
            Near([Number(cells[3]), Number(cells[7]), Number(cells[11])], voltagesV[cells[0]], ToleranceV);
    }

    [Theory]
    [InlineData(1, "1", 252.165, 252.166, 252.169)]
    [InlineData(1, "34", 252.113, 252.127, 252.142)]
    [InlineData(1, "614", 251.949, 251.994, 252.034)]
    [InlineData(1, "899", 251.925, 251.946, 252.033)]
    [InlineData(1440, "1", 252.113, 252.105, 252.134)]
    [InlineData(1440, "34", 251.934, 251.925, 252.081)]
    [InlineData(1440, "614", 251.479, 251.345, 251.869)]
    [InlineData(1440, "899", 251.393, 251.119, 251.857)]
    public async Task The_first_and_last_minute_match(int minute, string bus, double l1, double l2, double l3)
    {
        var run = await Simulate(minute, minutes: 1);

        Near([l1, l2, l3], run.Voltages.Where(range => range.Bus == bus).Select(range => range.Lowest.V), ToleranceV);
    }

    [Fact]
    public async Task The_whole_day_has_the_published_peak_at_minute_566()
    {
        const int Step = 565;

        var run = await Simulate(firstMinute: 1, minutes: 1440);

        Near([74.353, 147.68, 25.916], Quantity.CurrentA.Select(line => run.Series("transformer", line)[Step]), 0.02);
        Assert.Equal(2.050, 60 * run.Series("transformer", Quantity.LineLossKwh)[Step], 1e-3);
        Assert.Equal(57.358 + 2.050, run.Kw("grid")[Step], 2e-3);
        Assert.Equal(
            238.367,
            run.Series("transformer", Quantity.LowestVoltagePu)[Step] * 416 / Math.Sqrt(3),
            ToleranceV
        );
        Assert.Empty(run.Violations);
    }

    private static string Data(string name) => Repository.Shared($"data/feeder/{name}");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Task<RunRecord> Simulate(int firstMinute, int minutes)
    {
        using var folder = new Scratch();
        return Run(TwinFile.Load(WriteTwin(folder, firstMinute, minutes), []).Twin, "uncontrolled");
    }

    /// <summary>Each line reads "New Kind.name key=value …".</summary>
    private static IEnumerable<(string Name, Dictionary<string, string> Keys)> Elements(string file) =>
        from line in File.ReadLines(Data(file))
        let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        where words.Length > 2
        select (
            words[1].Split('.', 2)[1],
            words[2..].Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1])
        );

    private static string WriteTwin(Scratch folder, int firstMinute, int minutes)
    {
        var codes = Elements("LineCode.txt").ToDictionary();
        var cables =
            from line in Elements("Lines.txt").Select(element => element.Keys)
            let code = codes[line["Linecode"]]
            select $"{line["Bus1"]},{line["Bus2"]},{line["Length"]},"
                + $"{code["R1"]},{code["X1"]},{code["R0"]},{code["X0"]}";
        const string Header = "from,to,length_m,r1_ohm_per_km,x1_ohm_per_km,r0_ohm_per_km,x0_ohm_per_km";
        folder.Write("cables.csv", string.Join('\n', cables.Prepend(Header)));

        var table = File.ReadLines(Data("load_kw.csv")).Select(line => line.Trim().Split(',')).ToList();
        var loads =
            from load in Elements("Loads.txt")
            let place = load.Keys["Bus1"].Split('.')
            let column = Array.IndexOf(table[0], load.Keys["Yearly"])
            let powersKw = string.Join(", ", table.GetRange(firstMinute, minutes).Select(row => row[column]))
            select $"{load.Name}: {{type: load, bus: {place[0]}, phases: [L{place[1]}], "
                + $"power_factor: {load.Keys["PF"]}, power_kw: [{powersKw}]}}";
        var yaml = Yaml(string.Join('\n', loads.Prepend(Supply)), hours: 24, step: "1min");
        return folder.Write("twin.yaml", yaml.Replace("24h", $"{minutes}min", StringComparison.Ordinal));
    }
}
