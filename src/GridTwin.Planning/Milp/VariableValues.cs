namespace GridTwin.Planning;

/// <summary>A value for each variable of a model.</summary>
internal sealed class VariableValues(double[] values)
{
    private const double SolverNoise = 1e-7;

    public int Count => values.Length;

    /// <summary>A missing variable reads as zero.</summary>
    public double this[Var? variable] =>
        variable is { Index: var index } && Math.Abs(values[index]) > SolverNoise ? values[index] : 0;

    public bool Flows(Var? variable) => this[variable] > 10 * SolverNoise;
}
