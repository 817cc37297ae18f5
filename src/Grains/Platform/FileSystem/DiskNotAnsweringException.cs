namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// A disk has hung. Nothing is known about the files on it, so none of them may be taken for absent.
/// </summary>
/// <remarks>Any visitor may see the message, so it holds no path of the server.</remarks>
[GenerateSerializer, Alias("disk-not-answering")]
internal sealed class DiskNotAnsweringException(string name) : IOException($"The disk of {name} is not answering.")
{
    /// <summary>What people call the disk, such as "video/movies".</summary>
    [Id(0)] public string Name { get; } = name;
}
