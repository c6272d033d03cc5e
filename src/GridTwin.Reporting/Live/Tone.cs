namespace GridTwin.Reporting;

/// <summary>How much attention something on the live page needs. Each has a sign as well as a colour.</summary>
internal static class Tone
{
    public const string Fine = "fine";
    public const string Warning = "warning";
    public const string Failure = "failure";
}
