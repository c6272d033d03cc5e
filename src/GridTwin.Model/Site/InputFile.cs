namespace GridTwin.Model;

/// <summary>A file that went into a run, and the hash of its bytes.</summary>
internal sealed record InputFile(string Path, string Sha256);
