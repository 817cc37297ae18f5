namespace Lada.Grains.Library.Playback;

/// <summary>Why a player or a browser asks for a video.</summary>
internal enum Visit
{
    /// <summary>To play it from its start, with no word of how far it gets. That sets the tick.</summary>
    Play,

    /// <summary>To play it by a link that learns when it is finished.</summary>
    Resume,

    /// <summary>To see what is there.</summary>
    Look,

    /// <summary>For a later part of what it was given before.</summary>
    Seek,
}
