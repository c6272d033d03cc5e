namespace GridTwin.Tests;

/// <summary>What is checked of an FMU and its mapping before any of its code runs.</summary>
public sealed class FmuFileTests : IDisposable
{
    private const string Battery = "type: battery, capacity_kwh: 100, charge_kw: 50, soc_initial: 0.5";
    private static readonly TestFmu Hollow = new() { IsHollow = true };

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("P_set", "Pset", "Did you mean 'P_set'?")]
    [InlineData("P_set", "P", "'P', which is not an input")]
    [InlineData("P_set", "P_actual", "for which the FMU states no unit")]
    [InlineData("P_set", "T_air", "in 'K', which is not a unit of set_point_kw")]
    [InlineData("P_set, scale: -1", "P_set, scale: 0", "is 0")]
    [InlineData(", soc: SOC", "", "has no outputs.soc")]
    [InlineData("inputs: {", "inputs: {temperature_c: T_air, ", "needs the weather's temperature_c")]
    [InlineData("inputs: {", "inputs: {panel_irradiance_w_m2: G, ", "is not a value that this battery has")]
    [InlineData("inputs:", "parameters: {SOC: 1}, inputs:", "not a variable that can be set")]
    [InlineData("inputs:", "parameters: {fault: 1.5}, inputs:", "the variable is a whole number")]
    [InlineData("inputs:", "parameters: {E_max: 1}, nameplate: {capacity_kwh: E_max}, inputs:", "a second time")]
    public void A_faulty_mapping_is_refused_with_its_line(string right, string wrong, string message)
    {
        var keys = TestFmu.StoreKeys.Replace(right, wrong, StringComparison.Ordinal);
        var problem = Assert.Single(ProblemsOf(TwinWith(Hollow.WriteTo(_folder), keys)));

        Assert.Equal(5, problem.Location.Line);
        Assert.Contains(message, $"{problem.Cause} {problem.Fix}");
    }

    [Theory]
    [InlineData("../outside.txt", "", "leads out of its folder")]
    [InlineData(@"resources\..\..\outside.txt", "", "leads out of its folder")]
    [InlineData("/outside.txt", "", "leads out of its folder")]
    [InlineData("C:/outside.txt", "", "leads out of its folder")]
    [InlineData("modelDescription.xml", "<fmiModelDescription", "Line 1")]
    [InlineData("modelDescription.xml", "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", "DTD")]
    [InlineData("modelDescription.xml", "<a fmiVersion='1.0'/>", "FMI version '1.0'")]
    [InlineData("modelDescription.xml", "<a fmiVersion='2.0'><ModelExchange/></a>", "only for model exchange")]
    public void An_archive_that_is_unsafe_or_of_another_kind_is_refused(string entry, string text, string cause)
    {
        var path = Hollow.WriteTo(_folder, (entry, text));

        Assert.Contains(cause, Assert.Single(ProblemsOf(TwinWith(path))).Cause);
    }

    [Fact]
    public void An_archive_that_would_unpack_to_too_much_is_refused()
    {
        const int SizeOffset = 24;
        var path = Hollow.WriteTo(_folder);
        var bytes = File.ReadAllBytes(path);
        var lastEntry = bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BitConverter.GetBytes(2_100_000_000).CopyTo(bytes, lastEntry + SizeOffset);
        File.WriteAllBytes(path, bytes);

        Assert.Contains("more than 2 GB", Assert.Single(ProblemsOf(TwinWith(path))).Cause);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Damage_to_the_archive_or_its_description_is_only_ever_an_input_error(int version)
    {
        var fmu = Hollow with { Version = version };
        var archive = File.ReadAllBytes(fmu.WriteTo(_folder));
        var random = new Random(version);
        var refusals = 0;
        for (var round = 0; round < 200; round++)
        {
            var damaged = archive.ToArray();
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            if (round % 2 == 0)
            {
                var xml = fmu.Description.Remove(random.Next(fmu.Description.Length - 20), random.Next(20));
                damaged = File.ReadAllBytes(fmu.WriteTo(_folder, ("modelDescription.xml", xml)));
            }

            if (Record.Exception(() => FmuFile.Decode(damaged, "model.fmu", default)) is not { } exception)
                continue;
            Assert.NotEmpty(Assert.Single(Assert.IsType<InputException>(exception).Problems).Fix);
            refusals++;
        }

        Assert.InRange(refusals, 50, 199);
    }

    [Fact]
    public async Task Without_a_library_for_this_machine_it_plans_but_does_not_run()
    {
        var yaml = TwinWith((Hollow with { Platform = "win64" }).WriteTo(_folder));

        Assert.Contains("It has binaries for: win64.", Assert.Single(LoadWith(yaml).Warnings).Cause);
        Assert.Empty((await Run(TwinOf(yaml), "llf", ideal: true)).Violations);
        var failure = await Assert.ThrowsAsync<FailedRunException>(() => Play(yaml));
        Assert.Contains("cannot run on this machine", failure.Message);
    }

    [Fact]
    public void A_worker_reads_the_FMU_that_came_with_the_twin()
    {
        var path = Hollow.WriteTo(_folder);
        var loaded = TwinFile.Load(_folder.Write("t.yaml", TwinWith("model.fmu")), []);
        var files = loaded.Inputs.Skip(1).ToDictionary(input => input.Path, input => File.ReadAllBytes(input.Path));
        File.Delete(path);

        var sent = TwinFile.LoadSent(loaded.ResolvedYaml, files, [], caseName: null);
        Assert.NotNull(sent.FirstProgram);
        Assert.Equal("Test", sent.Twin.Expected.Assets[1].Fmu?.Description.Name);
    }

    [Fact]
    public async Task Inspect_lists_the_variables_and_prints_a_mapping_that_loads()
    {
        Hollow.WriteTo(_folder);
        var json = (await Processes.GridTwin(_folder, "inspect", "model.fmu", "--json")).Json;
        var mapping = ((string)json["yaml"]!).ReplaceLineEndings("\n  ");
        var assets = $"b:\n  {Battery.Replace(", ", "\n  ", StringComparison.Ordinal)}\n  {mapping}";
        var yaml = Yaml(assets, more: "weather: {irradiance_w_m2: 0, temperature_c: 5, wind_m_s: 1}");
        var signals = TwinFile.Load(_folder.Write("t.yaml", yaml), []).Twin.Expected.Assets[0].Fmu!.Signals;

        Assert.Equal(22, json["variables"]!.AsArray().Count);
        Assert.Equal(
            ["P_set", "G", "T_air", "wind", "P", "SOC", "E_max", "SOC_start"],
            signals.Values.Select(signal => signal.Variable.Name)
        );
    }

    [Theory]
    [InlineData("temperature_c", "degF", 212, 100)]
    [InlineData("temperature_c", "°C", 5, 5)]
    [InlineData("capacity_kwh", "kW.h", 7, 7)]
    [InlineData("capacity_kwh", "MJ", 36, 10)]
    [InlineData("irradiance_w_m2", "kW/m^2", 0.8, 800)]
    public void Units_are_converted(string key, string unit, double value, double expected)
    {
        var found = FmuUnits.Find(key, unit)!;
        Assert.Equal(expected, (value * found.Factor) + found.Offset, tolerance: 1e-9);
    }

    private static string TwinWith(string path, string keys = TestFmu.StoreKeys) =>
        Yaml($"{BigGrid}\nb: {{{Battery}, fmu: {{file: '{path}', {keys}}}}}");
}
