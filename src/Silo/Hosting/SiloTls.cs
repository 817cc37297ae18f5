using System.Security.Cryptography.X509Certificates;
using Lada.Silo.Settings;
using Orleans.Connections.Security;

namespace Lada.Silo.Hosting;

/// <summary>Mutual TLS between silos. Their addresses change, so a certificate counts by its authority and not by its name.</summary>
internal static class SiloTls
{
    public static ISiloBuilder UseMutualTls(this ISiloBuilder silo, NetworkSettings network)
    {
        if (network.SiloCertificate is not { } files)
        {
            return silo;
        }

        var (own, source) = (files.Load(), network.SiloAuthority ?? files.Certificate);
        var authorities = CertificateFiles.ReadAll(source);
        if (FindFault(own, authorities) is { } fault)
        {
            throw new OperatorException(
                $"The other silos would refuse {files.Certificate.Source}: {fault}. It must be valid now, and signed by {source.Source}.");
        }

        return silo.UseTls(tls =>
        {
            tls.LocalCertificate = own;
            tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
            tls.RemoteCertificateValidation = (presented, _, _) => FindFault(presented, authorities) is null;
            tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "lada";
        });
    }

    private static string? FindFault(X509Certificate2 certificate, X509Certificate2Collection authorities)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate) ? null : string.Join(", ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
