namespace GridTwin.Planning;

/// <summary>One asset's part of the model. Its constructor adds the variables and rows.</summary>
internal interface IFormulation
{
    /// <summary>
    /// Writes what the asset does under a solution. Only powers and on/off states are read from the solution.
    /// Everything else, such as stored energy, is worked out from them.
    /// </summary>
    void Read(VariableValues values, PlanDraft draft);

    /// <summary>The <see cref="RoundingHeuristic"/> for the asset's own integer variables.</summary>
    IEnumerable<FixedValue> Round(VariableValues relaxed) => [];
}
