namespace Lada.Grains.Platform.FileSystem;

/// <summary>A folder seems to lie on a disk that is not mounted.</summary>
internal sealed class UnmountedException(string message) : IOException(message)
{
    /// <summary>The rest of its root is there, so other downloads can go on.</summary>
    public bool IsOneFolder { get; init; }
}
