namespace GridTwin.Reporting;

/// <summary>A fault that is asked for on the live page. Its size is text: either a number or a duration.</summary>
internal sealed record FaultRequest(string Kind, string? Asset, string For, string? Size);
