namespace GridTwin.Planning;

/// <summary>A value at which a variable is to be held.</summary>
internal readonly record struct FixedValue(Var Variable, double Value)
{
    public static FixedValue Binary(Var variable, bool isOn) => new(variable, isOn ? 1 : 0);
}

/// <summary>Gives each integer variable a value near a relaxed solution, such that the model stays feasible.</summary>
internal delegate IEnumerable<FixedValue> RoundingHeuristic(VariableValues relaxed);
