using System.Text.Json.Serialization;

namespace GridTwin.Model;

/// <summary>A command to one asset or car. It holds until the next.</summary>
/// <param name="PowerKw">
/// In the asset's own sign. For PV and wind it is a cap. For a load it is the shift away from its natural demand.
/// </param>
/// <param name="UntilTarget">A car stops by itself at its driver's target.</param>
/// <param name="ShedKw">The part of a load to leave unserved.</param>
internal readonly record struct SetPoint(double PowerKw, bool UntilTarget = false, double ShedKw = 0)
{
    /// <summary>A station charges on only this many of its phases. 0 leaves that to the station.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Phases { get; init; }
}
