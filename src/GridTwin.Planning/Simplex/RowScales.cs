namespace GridTwin.Planning;

/// <summary>
/// Geometric scaling. It puts rows in kW and rows in kWh on one footing, however short the periods, so that the simplex
/// method can compare their errors. Each scale is a power of two, and so changes no digit.
/// </summary>
internal static class RowScales
{
    private const int Passes = 2;

    public static double[] Of(LinearModel model)
    {
        var rowExponents = new double[model.Constraints.Count];
        var columns = new (float ExponentSum, int Terms)[model.Columns.Count];
        for (var pass = 0; pass < Passes; pass++)
        {
            Array.Clear(columns);
            foreach (var (index, row) in model.Constraints.Index())
            {
                foreach (var (variable, factor) in row.Terms)
                {
                    ref var column = ref columns[variable.Index];
                    column.ExponentSum += (float)(Exponent(factor) - rowExponents[index]);
                    column.Terms++;
                }
            }

            foreach (var (index, row) in model.Constraints.Index())
            {
                var sum = 0.0;
                foreach (var (variable, factor) in row.Terms)
                    sum += Exponent(factor) - (columns[variable.Index].ExponentSum / columns[variable.Index].Terms);
                rowExponents[index] = sum / Math.Max(1, row.Terms.Count);
            }
        }

        return Array.ConvertAll(rowExponents, exponent => Math.ScaleB(1, -(int)Math.Round(exponent)));
    }

    private static int Exponent(double factor) => factor == 0 ? 0 : Math.ILogB(factor);
}
