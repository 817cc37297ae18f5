namespace Lada.Grains.Library.Playback.Sources;

/// <summary>The file is damaged, or holds nothing to play, so trying again will not help. The message is for the viewer.</summary>
internal sealed class UnplayableException(string message) : Exception(message);

/// <summary>The file is not where the last scan has seen it.</summary>
internal sealed class FileAbsentException() : Exception("The file is not there. Is its disk mounted? If it has been moved, scan again.");
