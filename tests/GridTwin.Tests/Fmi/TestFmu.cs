using System.Collections.Concurrent;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace GridTwin.Tests;

/// <summary>Builds the FMU of <c>model.c</c>. Each version is compiled once.</summary>
internal sealed record TestFmu(int Version = 3)
{
    /// <summary>How a store maps it. The FMU has watts, joules and percent, and its discharging is positive.</summary>
    public const string StoreKeys =
        "inputs: {set_point_kw: {variable: P_set, scale: -1}}, outputs: {power_kw: {variable: P, scale: -1}, soc: SOC}";

    private static readonly ConcurrentDictionary<int, Lazy<byte[]>> Libraries = new();

    private static readonly (string Causality, string Name, string Unit)[] Reals =
    [
        ("input", "P_set", "W"),
        ("input", "T_air", "K"),
        ("input", "G", "W/m2"),
        ("input", "wind", "km/h"),
        ("input", "P_actual", ""),
        ("output", "P", "W"),
        ("output", "SOC", "%"),
        ("local", "P_heat", "W"),
        ("local", "P_pv", "W"),
        ("local", "P_wind", "W"),
        ("local", "P_rebound", ""),
        ("parameter", "E_max", "J"),
        ("parameter", "SOC_start", "1"),
        ("parameter", "eta_in", ""),
        ("parameter", "eta_out", ""),
        ("parameter", "lag", "s"),
        ("parameter", "P_limit", "W"),
        ("parameter", "constant_step", "s"),
        ("parameter", "fault_time", "s"),
    ];

    public string Interface { get; init; } =
        """<CoSimulation modelIdentifier="model" canHandleVariableCommunicationStepSize="true"/>""";

    /// <summary>The folder of its library. Null is this machine's.</summary>
    public string? Platform { get; init; }

    /// <summary>Leaves the library empty, for a test that never runs it.</summary>
    public bool IsHollow { get; init; }

    public string Description
    {
        get
        {
            var reals = Reals.Select(
                (real, reference) =>
                    Variable(Version == 2 ? "Real" : "Float64", real.Name, reference, real.Causality, real.Unit)
            );
            return $$"""
                <?xml version="1.0" encoding="UTF-8"?>
                <fmiModelDescription fmiVersion="{{Version}}.0" modelName="Test"
                    guid="{test}" instantiationToken="{test}">
                  {{Interface}}
                  <ModelVariables>
                    {{string.Join("\n    ", reals)}}
                    {{Variable(Version == 2 ? "Integer" : "Int32", "fault", 100, "parameter", unit: "")}}
                    {{Variable("Boolean", "armed", 101, "parameter", unit: "")}}
                    {{Variable("String", "message", 102, "parameter", unit: "")}}
                  </ModelVariables>
                </fmiModelDescription>
                """;
        }
    }

    private string OwnPlatform =>
        (RuntimeInformation.ProcessArchitecture, Version) switch
        {
            (Architecture.Arm64, _) => "aarch64-linux",
            (_, 2) => "linux64",
            _ => "x86_64-linux",
        };

    /// <summary>Writes <c>model.fmu</c>. A further entry replaces one of the same path.</summary>
    public string WriteTo(Scratch folder, params (string Path, string Text)[] entries)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The tests build their FMU only for Linux.");
        var library = IsHollow ? [] : Libraries.GetOrAdd(Version, version => new(() => Compile(version))).Value;
        var contents = new Dictionary<string, byte[]>
        {
            ["modelDescription.xml"] = Encoding.UTF8.GetBytes(Description),
            ["resources/area.txt"] = "50"u8.ToArray(),
            [$"binaries/{Platform ?? OwnPlatform}/model.so"] = library,
        };
        foreach (var (path, text) in entries)
            contents[path] = Encoding.UTF8.GetBytes(text);

        using var zip = new ZipArchive(File.Create(folder["model.fmu"]), ZipArchiveMode.Create);
        foreach (var (path, bytes) in contents)
        {
            using var entry = zip.CreateEntry(path).Open();
            entry.Write(bytes);
        }

        return folder["model.fmu"];
    }

    private static byte[] Compile(int version)
    {
        using var folder = new Scratch();
        var source = Repository.At("tests/GridTwin.Tests/Fmi/model.c");
        string[] arguments =
        [
            "-shared",
            "-fPIC",
            "-Wall",
            "-Werror",
            $"-DFMI_VERSION={version}",
            source,
            "-lm",
            "-o",
            "model.so",
        ];
        using var gcc = Processes.Start(Repository.Tool("gcc"), folder, [], arguments);
        var errors = gcc.StandardError.ReadToEnd();
        gcc.WaitForExit();
        Assert.True(gcc.ExitCode == 0, errors);
        return File.ReadAllBytes(folder["model.so"]);
    }

    private string Variable(string type, string name, int reference, string causality, string unit)
    {
        var identity = $"""name="{name}" valueReference="{reference}" causality="{causality}" """;
        var unitAttribute = unit.Length > 0 ? $"unit=\"{unit}\"" : "";
        return Version == 2
            ? $"<ScalarVariable {identity}><{type} {unitAttribute}/></ScalarVariable>"
            : $"<{type} {identity}{unitAttribute}/>";
    }
}
