using System.Text.Json;

namespace GridTwin.Control;

/// <summary>A Python function from arrays to an action. It is asked once a step, as in the environment.</summary>
internal sealed class PythonPolicy(PythonCaller caller, ArrayTranslator translator, TimeGrid run) : IController
{
    private bool _hasSentLayout;
    private int _answeredStep = -1;
    private double[] _action = [];

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        var step = run.IndexOf(observation.Now);
        if (step != _answeredStep)
        {
            var answer = await caller
                .ExchangeAsync(WriteLayoutOnce, translator.Encode(observation))
                .ConfigureAwait(false);
            _action = answer.Numbers;
            _answeredStep = step;
        }

        return translator.Decide(_action, observation);
    }

    private void WriteLayoutOnce(Utf8JsonWriter writer)
    {
        if (_hasSentLayout)
            return;

        _hasSentLayout = true;
        writer.WritePropertyName("layout");
        translator.Describe().WriteTo(writer);
    }
}
