namespace GridTwin.Simulation;

/// <summary>An FMU failed, or gave values that cannot be right.</summary>
internal sealed class FmuException(string message) : Exception(message);
