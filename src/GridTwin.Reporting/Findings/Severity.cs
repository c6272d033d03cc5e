namespace GridTwin.Reporting;

/// <summary>How much a finding matters, from least to most.</summary>
internal enum Severity
{
    /// <summary>Worth knowing, and nobody is harmed.</summary>
    Info,

    /// <summary>Something fell short, by little or at little cost to anyone.</summary>
    Warning,

    /// <summary>Somebody was let down, a limit did not hold, or the result cannot be relied on.</summary>
    Failure,
}
