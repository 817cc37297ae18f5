namespace Lada.Grains.Library.Playback;

/// <summary>Why a player or a browser asks for a video.</summary>
internal enum Visit
{
    /// <summary>To play it from its start. Only this is progress.</summary>
    Play,

    /// <summary>To see what is there.</summary>
    Look,

    /// <summary>For a later part of what it was given before.</summary>
    Seek,
}
