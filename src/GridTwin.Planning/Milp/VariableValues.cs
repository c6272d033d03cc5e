namespace GridTwin.Planning;

/// <summary>A value for each variable of a model.</summary>
internal sealed class VariableValues(double[] values)
{
    private const double SolverNoise = 1e-7;
    private const double PositiveThreshold = 10 * SolverNoise;

    public int Count => values.Length;

    /// <summary>A null variable reads as zero, and so does a value within the solver's noise.</summary>
    public double this[Var? variable]
    {
        get
        {
            var value = variable is { } present ? values[present.Index] : 0;
            return Math.Abs(value) > SolverNoise ? value : 0;
        }
    }

    /// <summary>Whether the value is clearly above the solver's noise.</summary>
    public bool IsPositive(Var? variable) => this[variable] > PositiveThreshold;

    /// <summary>Whether a binary is 1. A solver may leave it a little off a whole number.</summary>
    public bool IsOn(Var binary) => this[binary] > 0.5;
}
