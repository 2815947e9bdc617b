using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>
/// Mutual TLS between silos and their clients. Silos have no stable names, so a peer is trusted for its issuer alone.
/// The files are looked at for each new connection, so renewed certificates need no restart.
/// </summary>
internal sealed class SiloTls
{
    private static readonly string[] Files = ["tls.crt", "tls.key", "ca.crt"];
    private readonly string folder;
    private volatile Certificates loaded;

    /// <param name="folder">Laid out as a Kubernetes TLS secret is.</param>
    public SiloTls(string folder)
    {
        this.folder = folder;
        loaded = Load(earlier: null);
    }

    public X509Certificate2 Own => Newest.Own;

    private Certificates Newest
    {
        get
        {
            try
            {
                loaded = Load(loaded);
            }
            catch (InputException)
            {
                // A renewal may be half written. The last sound set serves meanwhile.
            }
            return loaded;
        }
    }

    public bool Trusts(X509Certificate2? peer) => peer is not null && Newest.HaveIssued(peer);

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = Own;
        options.LocalServerCertificateSelector = (_, _) => Own;
        options.LocalClientCertificateSelector = (_, _, _, _, _) => Own;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, _, _) => Trusts(peer);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "railgrid";
    }

    private Certificates Load(Certificates? earlier)
    {
        Certificates found;
        try
        {
            var texts = Array.ConvertAll(Files, name => File.ReadAllText(Path.Combine(folder, name)));
            if (earlier is not null && texts.SequenceEqual(earlier.Texts))
                return earlier;

            // Windows cannot serve with a key that came straight from PEM.
            using var pem = X509Certificate2.CreateFromPem(texts[0], texts[1]);
            found = new(texts, X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), []);
            found.Authorities.ImportFromPem(texts[2]);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                new(folder),
                "the certificates cannot be read",
                "Put tls.crt, tls.key and ca.crt there, as PEM"
            );
        }
        if (!found.HaveIssued(found.Own))
            throw new InputException(new(folder), "tls.crt has expired, or ca.crt did not issue it", "Issue it again");
        return found;
    }

    private sealed record Certificates(string[] Texts, X509Certificate2 Own, X509Certificate2Collection Authorities)
    {
        public bool HaveIssued(X509Certificate2 certificate)
        {
            using var chain = new X509Chain();
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
            chain.ChainPolicy.DisableCertificateDownloads = true;
            chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
            return chain.Build(certificate);
        }
    }
}
