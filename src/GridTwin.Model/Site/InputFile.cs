using System.Security.Cryptography;

namespace GridTwin.Model;

/// <summary>A file that went into a run, and the hash of its bytes.</summary>
internal sealed record InputFile(string Path, string Sha256)
{
    public static InputFile Of(string path)
    {
        var fullPath = System.IO.Path.GetFullPath(path);
        var hash = SHA256.HashData(File.ReadAllBytes(path));
        return new InputFile(fullPath, Convert.ToHexStringLower(hash));
    }
}
