namespace GridTwin.Model;

/// <summary>A command line, and the folder in which it starts.</summary>
internal sealed record OutsideProgram(string Command, string Folder);
