namespace GridTwin.Planning;

/// <summary>What a variable or row is called in an exported model, such as <c>battery_energy(store,12)</c>.</summary>
/// <param name="Name">The kind of variable or row.</param>
/// <param name="Owner">The id of the asset, car or bus that it belongs to.</param>
/// <param name="Period">The period of the plan, or null for one that stands for the whole plan.</param>
internal readonly record struct Label(string Name, string Owner, int? Period = null)
{
    public Label WithSuffix(string suffix) => this with { Name = Name + suffix };
}
