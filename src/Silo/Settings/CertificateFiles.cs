using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Silo.Settings;

/// <summary>A certificate and its key, as PEM files.</summary>
internal sealed record CertificateFiles(Setting Certificate, Setting Key)
{
    /// <summary>From PREFIX_CERTIFICATE and PREFIX_KEY. One file may hold both.</summary>
    public static CertificateFiles? Read(SettingSources sources, string prefix) =>
        (sources[$"{prefix}_CERTIFICATE"], sources[$"{prefix}_KEY"]) switch
        {
            ({ } certificate, var key) => new CertificateFiles(certificate, key ?? certificate),
            (null, { } key) => throw new OperatorException($"{key.Source} needs LADA_{prefix}_CERTIFICATE beside it."),
            _ => null,
        };

    public static X509Certificate2Collection ReadAll(Setting file)
    {
        var (all, text) = (new X509Certificate2Collection(), TextOf(file));
        try
        {
            all.ImportFromPem(text);
        }
        catch (CryptographicException)
        {
            all.Clear();
        }

        return all.Count > 0 ? all : throw file.Wrong("a PEM file that holds a certificate");
    }

    public X509Certificate2 Load()
    {
        try
        {
            return X509Certificate2.CreateFromPem(ReadAll(Certificate)[0].ExportCertificatePem(), TextOf(Key));
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new OperatorException(
                $"{Key.AsPath()} ({Key.Source}) does not hold the certificate's private key, as PEM and with no passphrase.");
        }
    }

    /// <summary>Changes with either file, and with the target of a link, as certbot renews them.</summary>
    public string Stamp() => string.Join(' ', new[] { Certificate, Key }.Select(file =>
        File.GetLastWriteTimeUtc(Disk.RealPath(file.AsPath()) ?? file.AsPath()).Ticks));

    private static string TextOf(Setting file)
    {
        try
        {
            return File.ReadAllText(file.AsPath());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new OperatorException($"{file.Source} cannot be read: {failure.Message}");
        }
    }
}
