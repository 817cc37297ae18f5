using System.Net.Security;
using Lada.Silo.Settings;

namespace Lada.Silo.Hosting;

/// <summary>The web server's certificate, read again when its files change, so that a renewal needs no restart.</summary>
internal sealed class RenewedCertificate(CertificateFiles files)
{
    private volatile Loaded loaded = new(files.Stamp(), Load(files));

    public SslStreamCertificateContext Current()
    {
        if (files.Stamp() is var stamp && stamp != loaded.Stamp)
        {
            try
            {
                loaded = new Loaded(stamp, Load(files));
            }
            catch (OperatorException problem)
            {
                // Most likely only one of the two files has been replaced so far.
                loaded = loaded with { Stamp = stamp };
                Console.Error.WriteLine($"lada: {problem.Message} The certificate stays as it was.");
            }
        }

        return loaded.Context;
    }

    private static SslStreamCertificateContext Load(CertificateFiles files) =>
        SslStreamCertificateContext.Create(files.Load(), CertificateFiles.ReadAll(files.Certificate), offline: true);

    private sealed record Loaded(string Stamp, SslStreamCertificateContext Context);
}
