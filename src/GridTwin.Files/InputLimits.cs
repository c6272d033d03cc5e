namespace GridTwin.Files;

/// <summary>The most that GridTwin reads. Each is far above real use, and is checked before the memory is spent.</summary>
internal static class InputLimits
{
    /// <summary>Of a file, and of what it unpacks to.</summary>
    public const long Bytes = 500_000_000;

    public const int Rows = 10_000_000;
    public const int Columns = 20_000;
    public const int Assets = 10_000;
    public const int Steps = 2_000_000;
    public const int Nesting = 32;

    /// <summary>In a YAML file, counting what its aliases stand for.</summary>
    public const long Values = 5_000_000;
}
