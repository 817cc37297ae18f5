using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Lada.Tests.Support;

internal static class Certificates
{
    /// <summary>Writes STEM.pem and STEM.key.</summary>
    /// <param name="issuer">Null makes it its own authority.</param>
    public static X509Certificate2 Write(string stem, string name, X509Certificate2? issuer = null)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, critical: true));
        var certificate = issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(2))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1]).CopyWithPrivateKey(key);
        File.WriteAllText($"{stem}.pem", certificate.ExportCertificatePem());
        File.WriteAllText($"{stem}.key", key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}
