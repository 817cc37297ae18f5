using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Imports a channel's playlists: their titles and order, and none of their videos.</summary>
internal sealed class PlaylistsDownload(YtDlpProgram program, ListFiles lists, TargetLibraries libraries) : IJobKind
{
    private const string Kind = "playlists";

    public string Name => Kind;

    public static JobRequest Request(string title, Uri channel, string? library)
    {
        var segments = channel.AbsolutePath.TrimEnd('/').Split('/');
        var home = segments[^1] is "videos" or "shorts" or "streams" or "featured" or "playlists" ? segments[..^1] : segments;
        var index = new UriBuilder(channel) { Path = $"{string.Join('/', home)}/playlists" }.Uri;
        return Request($"{title} (playlists)", index, library, isIndex: true);
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var wanted = attempt.Arguments<Wanted>();
        using var ytDlp = await program.OpenAsync(attempt);
        Listing listing;
        try
        {
            listing = await ytDlp.ListAsync(new Uri(wanted.Url), newest: null);
        }
        catch (FetchException failure) when (failure.Message.Contains("not have a playlists tab", StringComparison.Ordinal))
        {
            return new Outcome(OutcomeKind.Nothing, "The channel has no playlists");
        }

        if (wanted.IsIndex)
        {
            var playlists = listing.Unread.Concat(listing.Videos.Where(entry => entry.Item is null).Select(entry => entry.Url)).ToList();
            return new Outcome(OutcomeKind.Nothing, $"Listed {Prose.Count(playlists.Count, "playlist")}")
            {
                Next = playlists.ConvertAll(url => Request(url.AbsoluteUri, url, wanted.Library, isIndex: false)),
                IsByHand = true,
            };
        }

        if (!Listing.IsList(listing.Head) || ListFiles.ChannelOf(listing.Head) is not null)
        {
            return new Outcome(OutcomeKind.Nothing, "It is no playlist");
        }

        attempt.Retitle($"{listing.Head.Field("title").Line()} (playlist)");
        await lists.KeepPlaylistAsync(listing, libraries.RootOf(wanted.Library), attempt.Cancel);
        return new Outcome(OutcomeKind.Fetched, $"Listed {Prose.Count(listing.Videos.Count, "video")}");
    }

    private static JobRequest Request(string title, Uri url, string? library, bool isIndex)
    {
        var wanted = new Wanted(url.AbsoluteUri, isIndex, library);
        var target = TargetLibraries.TargetIn(library, wanted.Url);
        return JobRequest.For(Kind, target, title, url, wanted, JobCategory.Lookup, Priority.New);
    }

    private sealed record Wanted(string Url, bool IsIndex, string? Library = null);
}
