namespace GridTwin.Planning;

/// <summary>
/// One demand charge: a peak for each month of the plan, and the billed demand of each billing period of the run on
/// which those peaks bear. Through a ratchet, that includes periods beyond the plan's end.
/// </summary>
internal sealed class DemandChargeFormulation
{
    private readonly DemandCharge _charge;
    private readonly Tariff _tariff;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly TimeGrid _run;
    private readonly GridExchange[] _exchanges;
    private readonly string _owner;
    private readonly MeterReading _known;
    private readonly Dictionary<YearMonth, Var> _peaks = [];

    // The import of the interval that is under way when the plan starts.
    private readonly double _importSoFarKwh;

    public DemandChargeFormulation(DemandCharge charge, Grid grid, PlanContext context, GridExchange[] exchanges)
    {
        _charge = charge;
        _tariff = grid.Tariff;
        _context = context;
        _model = context.Model;
        _run = context.Site.Time;
        _exchanges = exchanges;
        _owner = charge.Name == DemandCharge.DefaultName ? grid.Id : $"{grid.Id}/{charge.Name}";
        _importSoFarKwh = context.StateOf<GridState>(grid)?.IntervalImportKwh ?? 0;

        // The peak that the rest of the month is expected to need anyway costs this plan nothing.
        var month = context.Window.MonthOf(0);
        var expectedKw = context.Request.MonthPlan?.Meter.PeakKw(charge, month) ?? 0;
        _known = context.Meter.WithPeak(charge, month, expectedKw);

        var spans = Spans().Where(span => charge.Counts(span.Start, span.End));
        foreach (var ofMonth in spans.GroupBy(span => _run.MonthOf(_run.IndexOf(span.Start))))
            AddPeak(ofMonth.Key, [.. ofMonth]);
        foreach (var (index, (period, rates)) in charge.BilledIn(_run).Index())
            AddBill(index, period, rates);
    }

    /// <summary>The bills that the plan cannot change, less what was incurred before the run.</summary>
    public double ConstantCost { get; private set; }

    /// <summary>Adds the peaks on which a solution expects to pay to a reading.</summary>
    public MeterReading AddPeaksTo(MeterReading reading, VariableValues values) =>
        _peaks.Aggregate(reading, (sum, peak) => sum.WithPeak(_charge, peak.Key, values[peak.Value]));

    /// <summary>The meter's intervals. Those that lie within one period have the same mean, and are joined.</summary>
    private IEnumerable<Interval> Spans()
    {
        var periods = _context.Periods;
        if (_tariff.DemandInterval is null)
        {
            foreach (var block in periods.Blocks)
                yield return new Interval(periods.At(block.First), periods.At(block.Last + 1));
            yield break;
        }

        for (var time = periods.Start; time < periods.End; )
        {
            var interval = _tariff.IntervalAt(time, _run);
            var periodEnd = periods.At(periods.IndexOf(time) + 1);
            var isWithinPeriod = interval.Start == time && interval.End < periodEnd;
            var end = isWithinPeriod
                ? Instant.Max(interval.End, _tariff.IntervalAt(periodEnd, _run).Start)
                : interval.End;
            time = Instant.Min(end, periods.End);
            yield return new Interval(interval.Start, time);
        }
    }

    private void AddPeak(YearMonth month, List<Interval> spans)
    {
        var periods = _context.Periods;
        int FirstPeriodOf(Interval span) => periods.IndexOf(Instant.Max(span.Start, periods.Start));

        var label = new Label("grid_peak", _owner, FirstPeriodOf(spans[0]));
        var lowerKw = _known.PeakKw(_charge, month);
        var peak = _model.AddColumn(new Column(label, lowerKw, double.PositiveInfinity) { SpansPeriods = true });
        _peaks[month] = peak;

        // A period can hold the starts of two spans, and the rows need names of their own.
        var previousPeriod = -1;
        foreach (var span in spans)
        {
            var period = FirstPeriodOf(span);
            var name =
                period == previousPeriod
                    ? $"monthly_peak{(span.Start - periods.At(period)).TotalSeconds}"
                    : "monthly_peak";
            previousPeriod = period;

            var hours = span.Duration.TotalHours;
            var soFarKw = span.Start < periods.Start ? _importSoFarKwh / hours : 0;
            var row = _model.AtMost(new Label(name, _owner, period), 0 - soFarKw).Minus(peak);
            foreach (var each in periods.Overlapping(span.Start, span.End))
                row.PlusTerms(_exchanges[each].ImportTerms(periods.HoursBetween(each, span.Start, span.End) / hours));
        }
    }

    private void AddBill(int index, BillingPeriod period, Tiers rates)
    {
        var share = _tariff.ShareOf(period, _run);
        var lowestKw = _charge.BilledKw(period, _known);
        ConstantCost -= share * rates.CostOf(_charge.IncurredKw(period, _tariff.Opening));

        var sources = _charge.SourcesOf(period).Where(source => _peaks.ContainsKey(source.Month)).ToList();
        if (sources.Count == 0)
        {
            ConstantCost += share * rates.CostOf(lowestKw);
            return;
        }

        if (_charge is { Ratchet: null, Cycle: BillingCycle.Month, PooledMonths: [] } && rates.All.Count == 1)
        {
            var peak = _peaks[period.First];
            _model.SetBounds(peak, lowestKw, double.PositiveInfinity);
            _model.AddCost(peak, rates.FirstRate * share);
            return;
        }

        var soFarKw = _importSoFarKwh / _tariff.IntervalAt(_context.Periods.Start, _run).Duration.TotalHours;
        var highestKw = Math.Max(lowestKw, soFarKw + _exchanges.Max(exchange => exchange.ImportRange.MaxKw));
        var billed = _model.AddVariable(new Label("billed_demand", _owner, index), lowestKw, highestKw);
        foreach (var (number, (month, sourceShare)) in sources.Index())
        {
            _model
                .AtMost(new Label($"billed_peak{number}", _owner, index), 0)
                .Plus(_peaks[month], sourceShare)
                .Minus(billed);
        }
        TieredCost.Add(_model, billed, rates, share);
    }
}
