namespace GridTwin.Model;

/// <summary>Something other than the user's input failed: a solver, a database, a disk or an actor.</summary>
internal class OutsideFailureException(string message, Exception? cause = null) : Exception(message, cause);
