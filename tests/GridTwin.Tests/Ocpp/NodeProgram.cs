using System.Diagnostics;

namespace GridTwin.Tests;

/// <summary>
/// A server that is built on npm's ocpp-rpc. Its first line of output ends with its port on loopback.
/// </summary>
internal sealed class NodeProgram : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly Process _process;

    public NodeProgram(string script, params string[] arguments)
    {
        var isRequired = Environment.GetEnvironmentVariable("GRIDTWIN_REQUIRE_TOOLS") is not null;
        Assert.SkipUnless(
            isRequired || Directory.Exists(Repository.At("node_modules/ocpp-rpc")),
            "Run 'npm ci' first."
        );
        _process = Processes.Start(Repository.Tool("node"), _folder, [], [Repository.At(script), .. arguments]);
        var line = _process.StandardOutput.ReadLine() ?? throw new IOException(_process.StandardError.ReadToEnd());
        Url = $"ws://127.0.0.1:{line.Split(':')[^1]}";
    }

    public string Url { get; }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
        _folder.Dispose();
    }
}

/// <summary>One strict relay for all the tests of a class. It starts when the first of them needs it.</summary>
public sealed class StrictRelay : IDisposable
{
    private readonly Lazy<NodeProgram> _program = new(() => new("tests/GridTwin.Tests/Ocpp/strict-relay.mjs"));

    internal string To(FakeBackend backend) => $"{_program.Value.Url}/{backend.Port}";

    public void Dispose()
    {
        if (_program.IsValueCreated)
            _program.Value.Dispose();
    }
}
