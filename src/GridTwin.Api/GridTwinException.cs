namespace GridTwin.Api;

/// <summary>Bad input, or a run that failed. Where your controller threw, that is the inner exception.</summary>
public sealed class GridTwinException : Exception
{
    internal GridTwinException(string message, Exception? cause = null)
        : base(message, cause) { }

    internal static T Translate<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            throw new GridTwinException(exception.Message);
        }
    }
}
