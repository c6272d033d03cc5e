using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace GridTwin.Cluster;

/// <summary>
/// Mutual TLS: this node's certificate, and the authority that must have signed each peer's certificate. The
/// operating system's own authorities are not trusted.
/// </summary>
internal sealed class Tls(X509Certificate2 ownCertificate, X509Certificate2Collection authorities)
{
    /// <summary>Raised each time a peer is refused.</summary>
    public event Action? Refused;

    public static Tls Load(string certificatePath, string keyPath, string authorityPath)
    {
        var location = new SourceLocation(certificatePath, Line: 0);
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(authorityPath);
            using var fromPem = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);

            // Windows cannot use a key that was loaded from PEM, so it is converted to PKCS #12 first.
            var certificate = X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), password: null);
            var tls = new Tls(certificate, authorities);
            if (!tls.Trusts(fromPem))
            {
                throw new InputException(
                    location,
                    $"The certificate has expired, or was not signed by {authorityPath}.",
                    "Use that same authority to sign the certificates of all machines."
                );
            }

            return tls;
        }
        catch (Exception exception) when (IsUnreadableFile(exception))
        {
            throw new InputException(
                location,
                $"The certificate, its key or the authority cannot be read: {exception.Message}",
                "Give three PEM files. The key must not have a password."
            );
        }
    }

    public DotNettySslSetup ToSetup() =>
        new(
            ownCertificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            customValidator: (peerCertificate, _, _, _, _) => AdmitPeer(peerCertificate)
        );

    private static bool IsUnreadableFile(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;

    private bool AdmitPeer(X509Certificate2? certificate)
    {
        var isTrusted = certificate is not null && Trusts(certificate);
        if (!isTrusted)
            Refused?.Invoke();
        return isTrusted;
    }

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
