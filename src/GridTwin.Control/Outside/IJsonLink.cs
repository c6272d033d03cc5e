using System.Text.Json;

namespace GridTwin.Control;

/// <summary>A conversation in JSON with an outside program.</summary>
internal interface IJsonLink : IDisposable
{
    /// <summary>Sends a question, and reads the answer with <paramref name="read"/>.</summary>
    /// <exception cref="OutsideFailureException">No answer comes, or it cannot be used.</exception>
    Task<T> AskAsync<T>(string json, Func<JsonElement, T> read);
}
