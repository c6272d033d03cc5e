namespace GridTwin.Ocpp;

/// <summary>What the simulated charge points and meters say of their maker.</summary>
internal static class Product
{
    public const string Vendor = "GridTwin";
    public const string ChargerModel = "Simulated charger";

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version?.ToString(3) ?? "";
}
