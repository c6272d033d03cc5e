namespace GridTwin.Api;

/// <summary>Bad input, or a run that failed. If your controller threw, its exception is the inner one.</summary>
public sealed class GridTwinException : Exception
{
    internal GridTwinException(string message, Exception? cause = null)
        : base(message, cause) { }

    internal GridTwinException(OutsideFailureException failure)
        : this(failure.Message, failure.InnerException) { }

    /// <summary>Rethrows the internal exception for bad input as this public one.</summary>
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
