namespace GridTwin.Model;

/// <summary>A file that went into a run, and the hash of its bytes.</summary>
internal sealed record InputFile(string Path, string Sha256)
{
    public static InputFile Of(string path) =>
        new(
            System.IO.Path.GetFullPath(path),
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)))
        );
}
