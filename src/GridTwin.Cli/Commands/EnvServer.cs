using System.Text.Json;
using GridTwin.Control;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary>
/// Answers the Python environment's requests, one at a time, until Python has gone. Each copy of the environment has a
/// paused run of its own here, under a number.
/// </summary>
internal sealed class EnvServer(Invocation call, PythonPipe pipe, Simulator simulator)
{
    // No forecast here learns from earlier cars, and drawing them would take most of a reset's time.
    private readonly Twin _twin = World.WithoutDrawnHistory(call.Loaded.Twin);
    private readonly bool _isIdeal = call.IsIdeal;
    private readonly Provenance _provenance = call.CreateProvenance(call.WordsFor(SharedOptions.Ideal));
    private readonly Dictionary<int, Episode> _episodes = [];

    public async Task ServeAsync()
    {
        if (pipe.Receive()?.Settings is not { } settings)
            return;

        SendLayout(settings);
        while (pipe.Receive() is { } request)
        {
            try
            {
                await AnswerAsync(request, settings).ConfigureAwait(false);
            }
            catch (OutsideFailureException failure)
            {
                pipe.Send(writer => writer.WriteString("error", failure.Message));
            }
        }
    }

    private static void WriteLines(Utf8JsonWriter writer, string name, IReadOnlyDictionary<string, double> lines)
    {
        writer.WriteStartObject(name);
        foreach (var (line, amount) in lines)
            writer.WriteNumber(line, amount);
        writer.WriteEndObject();
    }

    private static void WriteViolations(Utf8JsonWriter writer, IReadOnlyList<Violation> violations)
    {
        writer.WriteStartArray("violations");
        foreach (var violation in violations)
        {
            writer.WriteStartObject();
            writer.WriteString("asset", violation.Asset);
            writer.WriteString("kind", violation.Kind);
            writer.WriteNumber("worst", violation.Worst);
            writer.WriteString("unit", violation.Unit);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private void SendLayout(ArraySettings settings)
    {
        var knowledge = World.Draw(_twin, _twin.Seed, _isIdeal).Knowledge();
        pipe.Send(writer =>
        {
            writer.WriteString("twin_hash", _provenance.HashUnder(Provenance.Version));
            writer.WritePropertyName("layout");
            new ArrayTranslator(knowledge, settings).Describe().WriteTo(writer);
        });
    }

    private async Task AnswerAsync(PythonMessage request, ArraySettings settings)
    {
        if (request.Head.TryGetProperty("step", out var stepped))
        {
            var episode = _episodes[stepped.GetInt32()];
            await episode.AdvanceAsync(request.Numbers).ConfigureAwait(false);
            pipe.Send(writer => WriteStep(writer, episode), episode.Encode());
            return;
        }

        foreach (var abandoned in request.Head.GetProperty("abandon").EnumerateArray())
        {
            if (_episodes.Remove(abandoned.GetInt32(), out var episode))
                await episode.Run.DisposeAsync().ConfigureAwait(false);
        }

        var started = await StartAsync(request, settings).ConfigureAwait(false);
        pipe.Send(_ => { }, started.Encode());
    }

    /// <summary>Starts a run, and plays the actions that it has been given so far, if there are any.</summary>
    private async Task<Episode> StartAsync(PythonMessage request, ArraySettings settings)
    {
        var head = request.Head;
        var seeds = Seeds.Of(head.GetProperty("seed").GetInt32());
        foreach (var future in head.GetProperty("futures").EnumerateArray())
            seeds = seeds.WithFuture(_twin.Expected.Time.At(future[0].GetInt32()), seed: future[1].GetInt32());

        var world = FutureDraw.Of(_twin, seeds, _isIdeal);
        var translator = new ArrayTranslator(world.Knowledge(), settings);
        var episode = new Episode(new SteppedRun(simulator, world), translator, seeds.First);
        _episodes[head.GetProperty("start").GetInt32()] = episode;

        await episode.Run.Started.ConfigureAwait(false);
        var steps = head.GetProperty("steps").GetInt32();
        var size = translator.ActionSize;
        for (var step = 0; step < steps; step++)
        {
            translator.Skip(episode.Run.Observation);
            await episode.AdvanceAsync(request.Numbers.AsMemory(step * size, size)).ConfigureAwait(false);
        }

        return episode;
    }

    private void WriteStep(Utf8JsonWriter writer, Episode episode)
    {
        if (episode.Run.LastStep is { } account)
        {
            writer.WriteNumber("reward", account.Reward);
            WriteLines(writer, "costs", account.Costs);
            WriteLines(writer, "penalties", account.Penalties);
            WriteViolations(writer, account.Violations);
        }

        if (episode.Run.Record is { } record)
        {
            // No time is reported, so that the same episode gives the same summary.
            var findings = new RunFindings(record, _provenance with { Seed = episode.Seed, Controller = "env" });
            writer.WritePropertyName("summary");
            Summary.Of(findings, TimeSpan.Zero).WriteTo(writer);
        }
    }

    private sealed record Episode(SteppedRun Run, ArrayTranslator Translator, int Seed)
    {
        public Task AdvanceAsync(ReadOnlyMemory<double> action) =>
            Run.AdvanceAsync(observation => Translator.Decide(action, observation));

        public ReadOnlySpan<byte> Encode() => Translator.Encode(Run.Observation);
    }
}
