namespace Lada.Grains.Admin.Demo;

/// <summary>A feature's share of the sample archive, made with no network.</summary>
internal interface IDemoPart
{
    /// <summary>The folder of the archive that it fills.</summary>
    string Root { get; }

    Task WriteAsync(string folder, CancellationToken cancel);
}
