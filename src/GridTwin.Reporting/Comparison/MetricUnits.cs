using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Gives the values of a site's metrics their units.</summary>
internal sealed class MetricUnits(Site site)
{
    // From here on, an amount has no decimals.
    private const double WholeFrom = 100;

    private readonly Wording _wording = new(site);

    public string Currency => site.Currency;

    /// <summary>What falls just short of 100% is never rounded up to it.</summary>
    public static string Percent(double percent) =>
        percent is > 99.9 and < 100
            ? $"{Text.Number(Math.Floor(100 * percent) / 100)}%"
            : $"{Wording.Amount(percent)}%";

    public string Money(double amount) => _wording.Money(amount);

    public string WithCurrency(string amount) => _wording.WithCurrency(amount);

    /// <summary>A metric's name ends in its unit. Counts have none.</summary>
    public string UnitOf(string metric) =>
        metric[(metric.LastIndexOf('_') + 1)..] switch
        {
            "cost" or "owed" or Metric.Objective or Metric.Regret => Currency,
            "percent" => "%",
            "kwh" => "kWh",
            "kw" => "kW",
            "c" => "°C",
            var unit and ("min" or "s" or "ms" or "kg") => unit,
            _ => "",
        };

    /// <summary>The difference between two percentages is in points.</summary>
    public string UnitOfDifference(string metric) => UnitOf(metric) is not "%" and var unit ? unit : "points";

    public string WithUnit(string amount, string metric) =>
        UnitOf(metric) is not "%" and var unit ? $"{amount} {unit}".TrimEnd() : $"{amount}%";

    /// <summary>A requirement's value keeps its decimals, since it may be very near the threshold.</summary>
    public string ValueOf(Requirement requirement, double value)
    {
        var isShortEnough =
            Wording.Amount(value) != Wording.Amount(requirement.Threshold) && Math.Abs(value) < WholeFrom;
        return WithUnit(isShortEnough ? Wording.Amount(value) : Text.Number(value), requirement.MetricName);
    }

    /// <summary>Such as "'unserved_kwh &lt; 1' with 4 kWh".</summary>
    public string Miss(Requirement requirement, double value)
    {
        var bareNumber = UnitOf(requirement.MetricName).Length == 0 ? "a value of " : "";
        return $"'{requirement.Text}' with {bareNumber}{ValueOf(requirement, value)}";
    }

    public string Miss(RequirementCheck check) => Miss(check.Requirement, check.Value ?? 0);

    public string ValueOf(RequirementCheck check) => ValueOf(check.Requirement, check.Value ?? 0);
}
