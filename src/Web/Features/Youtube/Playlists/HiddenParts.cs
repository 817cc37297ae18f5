using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Web.Features.Youtube.Playlists;

/// <summary>
/// What a playlist names and the caller may not see. An id can give a title away, so the form leaves these out, and
/// saving the form keeps them.
/// </summary>
internal sealed record HiddenParts(List<string> Entries, List<string> Children, List<string> Channels)
{
    private static readonly HiddenParts None = new([], [], []);

    public static async Task<HiddenParts> OfAsync(string id, OwnPlaylist own, IGrainFactory grains)
    {
        if (!Visibility.Current.IsLimited)
        {
            return None;
        }

        if (own.Kind == PlaylistKind.Picked)
        {
            // Whoever has pasted a link into a list of their own must be able to take it out. Visitors share the first
            // account's.
            var isCallersOwn = own.PrivateTo is not (null or Profiles.Default);
            var playlist = grains.Get<IPlaylistGrain>(id);
            return isCallersOwn ? None : None with { Entries = await playlist.FindAbsentAsync(own.Entries) };
        }

        if (own.Kind == PlaylistKind.Parent)
        {
            var playlists = await grains.Get<IPlaylistIndexGrain>().ListAsync(Window.Everything);
            return None with { Children = [.. own.Children.Except(playlists.Items.Select(playlist => playlist.Id))] };
        }

        var channels = await grains.Get<ILibraryGrain>().ListChannelsAsync(GroupOrder.Title, Window.Everything);
        return None with { Channels = [.. own.Filter.Channels.Except(channels.Items.Select(channel => channel.Id))] };
    }

    public OwnPlaylist RemoveFrom(OwnPlaylist own) => own with
    {
        Entries = [.. own.Entries.Except(Entries)],
        Children = [.. own.Children.Except(Children)],
        Filter = own.Filter with { Channels = [.. own.Filter.Channels.Except(Channels)] },
    };

    /// <summary>For a playlist that a form has given. Its entries are stored apart from that.</summary>
    public OwnPlaylist AddTo(OwnPlaylist own) => own with
    {
        Children = [.. own.Children.Union(Children)],
        Filter = own.Filter with { Channels = [.. own.Filter.Channels.Union(Channels)] },
    };
}
