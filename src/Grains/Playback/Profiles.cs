namespace Lada.Grains.Playback;

/// <summary>Whose progress it is. Everyone shares one profile.</summary>
internal static class Profiles
{
    /// <summary>Stored with all progress, so it never changes.</summary>
    public const string Default = "default";
}
