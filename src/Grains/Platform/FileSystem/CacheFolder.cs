namespace Lada.Grains.Platform.FileSystem;

/// <summary>Where Lada keeps what it can make again. Anyone may delete it at any time.</summary>
internal sealed record CacheFolder(string Path);
