namespace GridTwin.Planning;

/// <summary>
/// A model's linear relaxation as: minimise c x, where A x = 0 and each x is between two bounds. After the model's
/// variables come the logical ones, each of which is minus the sum of one row, and has that row's bounds.
/// </summary>
internal sealed class StandardForm
{
    public StandardForm(LinearModel model)
    {
        FirstLogical = model.Columns.Count;
        RowCount = model.Constraints.Count;
        Lower = new double[VariableCount];
        Upper = new double[VariableCount];
        Cost = new double[VariableCount];
        for (var variable = 0; variable < FirstLogical; variable++)
        {
            ref readonly var column = ref model[new Var(variable)];
            (Lower[variable], Upper[variable], Cost[variable]) = (column.Lower, column.Upper, column.CostWithTieBreak);
        }

        var scales = RowScales.Of(model);
        Rows = new SparseMatrix(RowCount + model.Constraints.Sum(row => row.Terms.Count));
        foreach (var (index, row) in model.Constraints.Index())
            AddRow(row, scales[index]);
        Columns = new SparseMatrix(Rows.EntryCount);
        Columns.Transpose(Rows, VariableCount);
    }

    public int FirstLogical { get; }

    public int RowCount { get; }

    public int VariableCount => FirstLogical + RowCount;

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Cost { get; }

    public SparseMatrix Rows { get; }

    public SparseMatrix Columns { get; }

    public double Range(int variable) => Upper[variable] - Lower[variable];

    private void AddRow(Constraint row, double scale)
    {
        var logical = FirstLogical + Rows.LineCount;
        (Lower[logical], Upper[logical]) = (-scale * row.Upper, -scale * row.Lower);
        foreach (var (variable, factor) in row.Terms)
        {
            if (factor != 0)
                Rows.Add(variable.Index, scale * factor);
        }

        Rows.Add(logical, 1);
        Rows.EndLine();
    }
}
