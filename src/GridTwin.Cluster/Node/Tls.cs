using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace GridTwin.Cluster;

/// <summary>This node's certificate, and the authority that must have signed each peer's. The machine's own authorities count for nothing.</summary>
internal sealed class Tls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    /// <summary>Raised for a peer that is turned away.</summary>
    public event Action? Refused;

    public static Tls Load(string certificatePath, string keyPath, string authorityPath)
    {
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(authorityPath);
            using var pem = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);

            // Windows cannot use a key that was only ever in a PEM file.
            var tls = new Tls(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), authorities);
            return tls.Trusts(pem)
                ? tls
                : throw new InputException(
                    new(certificatePath, 0),
                    $"The certificate has expired, or was not signed by {authorityPath}.",
                    "Have all certificates signed by that one authority."
                );
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException
            )
        {
            throw new InputException(
                new(certificatePath, 0),
                $"The certificate, its key or the authority cannot be read: {exception.Message}",
                "Give three PEM files, the key without a password."
            );
        }
    }

    public DotNettySslSetup ToSetup() =>
        new(own, suppressValidation: false, requireMutualAuthentication: true, (certificate, _, _, _, _) =>
        {
            var isTrusted = certificate is not null && Trusts(certificate);
            if (!isTrusted)
                Refused?.Invoke();
            return isTrusted;
        });

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        return chain.Build(certificate);
    }
}
