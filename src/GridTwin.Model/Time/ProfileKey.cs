namespace GridTwin.Model;

/// <summary>Names a profile by its key in the twin file. The weather's profiles belong to no asset.</summary>
internal readonly record struct ProfileKey(string? AssetId, string Name)
{
    public override string ToString() => $"{AssetId ?? "weather"}.{Name}";
}

/// <summary>Gives the profile that is to replace the one under a key.</summary>
internal delegate Profile ProfileChange(ProfileKey key, Profile profile);
