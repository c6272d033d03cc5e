using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Akka.Actor;
using GridTwin.Cluster;

namespace GridTwin.Tests;

/// <summary>Real processes on loopback.</summary>
public sealed class ClusterTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly string _port = $"{Influxd.FreePort()}";

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Figures_equal_a_local_campaign_through_a_killed_worker_a_late_one_and_a_killed_coordinator()
    {
        string[] campaign = ["stress", Repository.Workplace, "--controller", "llf", "--runs", "60", "--json"];
        var local = await Processes.GridTwin(_folder, [.. campaign, "--out", "local"]);
        string[] shared = [.. campaign, "--out", "shared", "--listen", _port, "--workers", "0"];

        var (coordinator, early) = (Start(shared), StartWorker());
        await Processes.Until(() => Task.FromResult(JournalBytes() > 5000));
        early.Kill();
        var late = StartWorker();
        await Said(coordinator, "is lost");
        coordinator.Kill();
        await coordinator.WaitForExitAsync();

        // The late worker may have finished it all, so the last runs are struck from the journal.
        File.WriteAllLines(
            _folder["shared/journal.jsonl"],
            File.ReadAllLines(_folder["shared/journal.jsonl"]).SkipLast(5)
        );
        var resumed = await Processes.GridTwin(_folder, shared);

        Assert.Matches(@"Resuming: \d+ of 120", resumed.Error);
        Assert.Matches(@"played [1-9]\d* runs", resumed.Error);
        Assert.False(late.HasExited);
        Assert.Equal(Figures(local), Figures(resumed));
        Assert.Equal(121, File.ReadAllLines(_folder["shared/journal.jsonl"]).Length);
    }

    // A worker that outlives its coordinator reports to the next one at that address before it has joined it.
    [Fact]
    public async Task A_worker_is_taken_on_only_once_it_is_a_member_of_this_coordinator_s_cluster()
    {
        var (endpoint, log) = (Endpoint.Parse(_port, ""), new ConcurrentQueue<string>());
        using var queue = new RunQueue();
        await using var listening = new Coordinator(endpoint, null, "1", queue, log.Enqueue);
        using var system = NodeSystem.Start(new("127.0.0.1", 0), null);
        var address = NodeSystem.AddressOf(endpoint, null);
        var coordinator = system.ActorSelection(new RootActorPath(address) / "user" / NodeSystem.CoordinatorName);
        var worker = system.ActorOf(Props.Empty);

        // The answer to the fetch shows that the status before it has been handled.
        async Task<bool> IsTakenOn()
        {
            coordinator.Tell(new WorkerStatus("1", Slots: 1, AllowsPrograms: true, Held: [], Results: []), worker);
            await coordinator.Ask<Chunk>(new Fetch("a", 0), TimeSpan.FromMinutes(2));
            return log.Any(line => line.Contains("joined", StringComparison.Ordinal));
        }

        Assert.False(await IsTakenOn());
        Akka.Cluster.Cluster.Get(system).JoinSeedNodes([address]);
        await Processes.Until(IsTakenOn);
    }

    [Fact]
    public async Task Break_and_studies_give_the_same_over_mutual_TLS_and_a_stranger_is_refused()
    {
        var (trusted, stranger) = (Certify("ours"), Certify("theirs"));

        // It trusts our authority as well as its own, so only the coordinator stands in its way.
        File.AppendAllText(_folder["theirs-ca.pem"], "\n" + File.ReadAllText(_folder["ours-ca.pem"]));
        var twin = _folder.Write(
            "t.yaml",
            Templates.Read("home", null) + "cases: {built: {}, weak: {set: {assets.grid.import_limit_kw: 3}}}\n"
        );
        string[] study = ["study", "cases", twin, "--set", "assets.garage.charge_kw=6", "--runs", "3", "--json"];
        string[] search =
        [
            "break",
            twin,
            "--controller",
            "edf",
            "--require",
            "regret < 1000",
            "--tries",
            "9",
            "--json",
        ];
        string[] sharing = ["--listen", _port, "--workers", "0", .. trusted];

        var (coordinator, plain, untrusted) = (Start([.. study, .. sharing]), StartWorker(), StartWorker(stranger));
        await Said(coordinator, "without a valid certificate");
        StartWorker(trusted);
        var studied = await Processes.Finish(coordinator);
        plain.Kill();
        untrusted.Kill();

        Assert.Single(studied.Error.Split('\n'), line => line.Contains("joined", StringComparison.Ordinal));
        Assert.Equal(Figures(await Processes.GridTwin(_folder, study)), Figures(studied));
        Assert.Equal(
            Figures(await Processes.GridTwin(_folder, search)),
            Figures(await Processes.GridTwin(_folder, [.. search, .. sharing]))
        );
    }

    [Fact]
    public async Task A_worker_of_another_version_is_refused_and_programs_run_only_where_they_are_allowed()
    {
        var program = $"process:{Repository.Tool("python3")} {Repository.At("examples/edf.py")}";
        var coordinator = Start([
            "stress",
            Repository.Workplace,
            "--controller",
            program,
            "--runs",
            "2",
            "--listen",
            _port,
            "--workers",
            "0",
            "--json",
        ]);
        var old = new Worker(Endpoint.Parse(_port, ""), new("127.0.0.1", 0), null, "0.0.1", 1, true, _ => { });

        Assert.Contains(
            "this worker is 0.0.1",
            (
                await Assert.ThrowsAsync<OutsideFailureException>(() =>
                    old.RunAsync(default).WaitAsync(TimeSpan.FromMinutes(2))
                )
            ).Message
        );
        StartWorker();
        await Processes.Until(() => Task.FromResult(JournalBytes("runs") > 900));
        StartWorker("--allow-programs");
        var finished = await Processes.Finish(coordinator);

        // The oracle's two runs went to the first, and the program's two to the second.
        Assert.Equal(0, finished.ExitCode);
        Assert.Equal(
            2,
            finished.Error.Split('\n').Count(line => line.EndsWith("played 2 runs.", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task The_compose_profile_s_script_and_commands_work_together()
    {
        Repository.Tool("openssl");
        Assert.Equal(
            0,
            (
                await Processes.Finish(
                    Processes.Start("sh", _folder, [], Repository.At("examples/make-certificates.sh"), "tls")
                )
            ).ExitCode
        );
        var onLoopback = new Dictionary<string, string> { ["coordinator:4053"] = _port, ["200"] = "2" };
        Start(Repository.ComposeCommand("worker", onLoopback));
        var finished = await Processes.GridTwin(_folder, Repository.ComposeCommand("stress", onLoopback));
        Assert.Equal(0, finished.ExitCode);
        Assert.Contains("played 4 runs", finished.Error);
    }

    [Theory]
    [InlineData("worker --join planner.invalid:4053", "mutual TLS")]
    [InlineData("worker --listen worker.invalid", "mutual TLS")]
    [InlineData("worker --tls-cert a.pem", "Only some")]
    [InlineData("stress TWIN --listen planner.invalid", "mutual TLS")]
    [InlineData("stress TWIN --workers 0", "--listen")]
    public async Task A_setting_that_cannot_be_safe_or_cannot_work_is_refused_before_anything_starts(
        string command,
        string message
    )
    {
        var refused = await Processes.GridTwin(
            _folder,
            [.. command.Split(' ').Select(word => word == "TWIN" ? Repository.Workplace : word)]
        );

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(message, refused.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public async Task No_type_off_the_list_is_written_or_read()
    {
        var system = NodeSystem.Start(new("127.0.0.1", 0), null);
        var serializer = system.Serialization.FindSerializerFor(new FileInfo("x"));

        Assert.ThrowsAny<System.Runtime.Serialization.SerializationException>(() =>
            serializer.ToBinary(new FileInfo("x"))
        );
        Assert.All([1, 2, 3, 16, 22, serializer.Identifier], id =>
            Assert.ThrowsAny<Exception>(() =>
                system.Serialization.Deserialize("{\"$type\":\"System.Version\"}"u8.ToArray(), id, "System.Version")
            )
        );
        Assert.Equal(
            new Fetch("a", 1),
            system.Serialization.Deserialize(
                serializer.ToBinary(new Fetch("a", 1)),
                serializer.Identifier,
                nameof(Fetch)
            )
        );
        await system.Terminate();
    }

    [Fact]
    public void A_twin_that_is_sent_cannot_read_the_worker_s_files()
    {
        var yaml = Yaml($"l: {{type: load, power_kw: {{file: '{_folder.Write("own.csv", "1\n2\n3\n4")}'}}}}");

        Assert.Contains(
            "was not sent",
            Assert
                .Throws<InputException>(() => TwinFile.LoadSent(yaml, new Dictionary<string, byte[]>(), [], null))
                .Message
        );
        var site = TwinFile
            .LoadSent(
                yaml,
                new Dictionary<string, byte[]> { [_folder["own.csv"]] = "5\n6\n7\n8"u8.ToArray() },
                [],
                null
            )
            .Twin.Expected;
        Near([5, 6, 7, 8], site.Profiles().Single().Value.Means(site.Time));
    }

    private static async Task Said(Process process, string words)
    {
        while (await process.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)) is { } line)
        {
            if (line.Contains(words, StringComparison.Ordinal))
                return;
        }

        Assert.Fail($"It never said '{words}'.");
    }

    /// <summary>The summary without what is measured by the wall clock.</summary>
    private static string Figures(Finished finished)
    {
        static void Strip(JsonNode? node)
        {
            (node as JsonObject)?.Remove("timing");
            (node as JsonObject)?.Remove(Metric.DecisionTime);
            foreach (var child in (node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? [])
                Strip(child);
        }

        Assert.True(finished.ExitCode == 0, finished.Error);
        var summary = finished.Json;
        Strip(summary);
        return summary.ToJsonString();
    }

    // The coordinator holds the file locked, so only its length can be seen.
    private long JournalBytes(string folder = "shared") =>
        Directory.Exists(_folder[folder])
            ? Directory
                .GetFiles(_folder[folder], Journal.FileName, SearchOption.AllDirectories)
                .Sum(path => new FileInfo(path).Length)
            : 0;

    private Process Start(string[] arguments)
    {
        var process = Processes.StartGridTwin(_folder, [], arguments);
        _folder.Own(process);
        return process;
    }

    private Process StartWorker(params string[] more) =>
        Start(["worker", "--join", _port, "--workers", "1", "--quiet", .. more]);

    /// <summary>
    /// Makes an authority and a certificate that it has signed, and returns the options that use them.
    /// </summary>
    private string[] Certify(string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", authorityKey, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { X509BasicConstraintsExtension.CreateForCertificateAuthority() },
        };
        using var authority = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-2),
            DateTimeOffset.UtcNow.AddDays(2)
        );
        using var own = new CertificateRequest("CN=node", key, HashAlgorithmName.SHA256).Create(
            authority,
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1),
            [1]
        );
        return
        [
            "--tls-cert",
            _folder.Write($"{name}.pem", own.ExportCertificatePem()),
            "--tls-key",
            _folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--tls-ca",
            _folder.Write($"{name}-ca.pem", authority.ExportCertificatePem()),
        ];
    }
}
