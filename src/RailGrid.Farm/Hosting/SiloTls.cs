using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>
/// Mutual TLS between silos and their clients. Silos have no stable names, so a peer is trusted for its issuer alone.
/// </summary>
internal sealed class SiloTls
{
    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection authorities = [];

    /// <param name="folder">Laid out as a Kubernetes TLS secret is.</param>
    public SiloTls(string folder)
    {
        try
        {
            // Windows cannot serve with a key that came straight from PEM.
            using var pem = X509Certificate2.CreateFromPemFile(
                Path.Combine(folder, "tls.crt"),
                Path.Combine(folder, "tls.key")
            );
            own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            authorities.ImportFromPemFile(Path.Combine(folder, "ca.crt"));
        }
        catch (Exception error) when (error is IOException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                new(folder),
                "the certificates cannot be read",
                "Put tls.crt, tls.key and ca.crt there, as PEM"
            );
        }
        if (!Trusts(own))
            throw new InputException(new(folder), "tls.crt has expired, or ca.crt did not issue it", "Issue it again");
    }

    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        return peer is not null && chain.Build(peer);
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, _, _) => Trusts(peer);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "railgrid";
    }
}
