using System.Net.Security;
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

    public X509Certificate2 Own => Newest.Presented.TargetCertificate;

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

    /// <param name="intermediates">Those that the peer sent with it.</param>
    public bool Trusts(X509Certificate2? peer, X509Certificate2Collection? intermediates = null) =>
        peer is not null && LeadsTo(Newest.Authorities, peer, intermediates ?? []);

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = Own;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, chain, _) => Trusts(peer, chain?.ChainPolicy.ExtraStore);
        options.OnAuthenticateAsServer = (_, server) =>
        {
            var ssl = (SslServerAuthenticationOptions)server.SslServerAuthenticationOptions;

            // Orleans always sets a selector, which can present no intermediates and excludes any other source.
            ssl.ServerCertificateSelectionCallback = null;
            ssl.ServerCertificateContext = Newest.Presented;

            // A resumed session has lost the peer's intermediates.
            ssl.AllowTlsResume = false;
            ssl.CertificateChainPolicy = Offline(Newest.Authorities);
        };
        options.OnAuthenticateAsClient = (_, client) =>
        {
            var ssl = (SslClientAuthenticationOptions)client.SslClientAuthenticationOptions;
            ssl.TargetHost = "railgrid";
            ssl.LocalCertificateSelectionCallback = null;
            ssl.ClientCertificateContext = Newest.Presented;
            ssl.AllowTlsResume = false;
            ssl.CertificateChainPolicy = Offline(Newest.Authorities);
        };
    }

    private static X509ChainPolicy Offline(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    private static bool LeadsTo(
        X509Certificate2Collection authorities,
        X509Certificate2 certificate,
        X509Certificate2Collection intermediates
    )
    {
        using var chain = new X509Chain { ChainPolicy = Offline(authorities) };
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        return chain.Build(certificate);
    }

    private Certificates Load(Certificates? earlier)
    {
        Certificates found;
        X509Certificate2Collection chain = [];
        try
        {
            var texts = Array.ConvertAll(Files, name => File.ReadAllText(Path.Combine(folder, name)));
            if (earlier is not null && texts.SequenceEqual(earlier.Texts))
                return earlier;

            // Windows cannot serve with a key that came straight from PEM.
            using var pem = X509Certificate2.CreateFromPem(texts[0], texts[1]);
            var own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            chain.ImportFromPem(texts[0]);
            found = new(texts, SslStreamCertificateContext.Create(own, chain, offline: true), []);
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
        if (!LeadsTo(found.Authorities, found.Presented.TargetCertificate, chain))
        {
            throw new InputException(
                new(folder),
                "tls.crt has expired, or does not lead to a root in ca.crt",
                "Issue it again, and put any intermediate certificates after it in tls.crt"
            );
        }
        return found;
    }

    /// <param name="Presented">This node's certificate, with the intermediates that issued it.</param>
    private sealed record Certificates(
        string[] Texts,
        SslStreamCertificateContext Presented,
        X509Certificate2Collection Authorities
    );
}
