namespace GridTwin.Planning;

/// <summary>One asset's part of the model. Its constructor adds the variables and rows.</summary>
internal interface IFormulation
{
    /// <summary>Writes what the asset does under a solution. Only powers and on/off states are read; the rest is worked out again.</summary>
    void Read(VariableValues values, PlanDraft draft);

    /// <summary>A value for each of its integer variables, near a relaxed solution, that leaves the model feasible.</summary>
    IEnumerable<(Var, double)> Round(VariableValues relaxed) => [];
}
