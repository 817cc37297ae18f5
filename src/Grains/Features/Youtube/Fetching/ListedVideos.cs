using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Learns from a channel's list which of the archived videos are that channel's.</summary>
internal sealed class ListedVideos(ArchivedVideos archived, Sql sql, DatabaseAddress database)
{
    /// <summary>
    /// Moves the listed videos whose channel was only a guess, and with them their folders, to the channel.
    /// </summary>
    public async Task AdoptAsync(FoundChannel channel, List<RemoteVideo> listed, CancellationToken cancel)
    {
        var found = await archived.FindAsync(listed.FindAll(video => (video.ChannelId ?? channel.Id) == channel.Id));
        var guessed = await sql.ListAsync<string>(
            "SELECT id FROM videos WHERE id = ANY(@ids) AND folder_channel IS NOT NULL AND NOT is_channel_listed",
            new { ids = found.Values.ToArray() });
        if (guessed.Count == 0)
        {
            return;
        }

        await using var scanLock = await DatabaseLock.TakeAsync(database, ScanTask.Kind, cancel);
        await new GuessedChannels(scanLock.Connection).AdoptAsync(channel, [.. guessed]);
    }
}
