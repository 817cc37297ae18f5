using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Youtube.Playlists;

internal static class PlaylistTree
{
    /// <summary>The given playlists and all below them, each once, in the order in which they play.</summary>
    public static async Task<List<(string Id, bool IsParent)>> WalkAsync(IGrainFactory grains, IEnumerable<string> tops)
    {
        var (found, seen) = (new List<(string, bool)>(), new HashSet<string>());
        var waiting = new Stack<string>(tops.Reverse());
        while (waiting.TryPop(out var id))
        {
            if (seen.Add(id))
            {
                var own = await grains.Get<IPlaylistGrain>(id).GetDefinitionAsync();
                found.Add((id, own?.Kind == PlaylistKind.Parent));
                Enumerable.Reverse(own?.Children ?? []).ToList().ForEach(waiting.Push);
            }
        }

        return found;
    }
}
