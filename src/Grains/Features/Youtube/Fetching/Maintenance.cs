using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

// The numbers are stored.
internal enum Chore
{
    Refresh = 0,
    Playlists = 1,
    Copies = 2,
    Comments = 3,
}

/// <summary>Queues one chore for a video, for a channel or for the whole archive.</summary>
internal sealed class Maintenance(
    ArchivedVideos archived, ArchiveFiles archive, TargetLibraries libraries, CommentBacklog comments, IGrainFactory grains)
    : IJobKind
{
    private const string Kind = "maintenance";

    // It makes no request itself.
    private static readonly Uri NoHost = new("http://lada.invalid");

    public string Name => Kind;

    /// <param name="subject">The title of the video or channel; null for everything.</param>
    /// <param name="limit">How many comments to keep of each video; null for the usual number.</param>
    public static JobRequest Request(Chore chore, string? subject, string? channel = null, string? video = null, int? limit = null)
    {
        var title = chore switch
        {
            Chore.Refresh => $"Refreshing {subject ?? "all videos"}",
            Chore.Playlists => $"Importing the playlists of {subject ?? "all channels"}",
            Chore.Comments => $"Fetching the comments of {subject ?? "all videos"}",
            _ => $"Fetching 1080p copies for {subject ?? "all videos"}",
        };
        var wanted = new Wanted(chore, channel, video, limit);
        return JobRequest.For(Kind, $"{chore} {channel} {video}", title, NoHost, wanted, JobCategory.Lookup, Priority.ByHand);
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (chore, channel, video, limit) = attempt.Arguments<Wanted>();
        var priority = video is null ? Priority.Maintenance : Priority.ByHand;
        var videos = chore == Chore.Playlists ? [] : await archived.ListAsync(channel, video);
        var channels = chore is Chore.Copies or Chore.Comments || video is not null ? [] : await ChannelsAsync(channel);

        // A channel's files go where its videos are, which can be several libraries.
        var folders = channels.Count == 0 ? null : await archived.FoldersOfChannelsAsync(channel);
        IEnumerable<string?> LibrariesOf(string id) => folders![id].Select(libraries.IdAt).Distinct().DefaultIfEmpty();

        List<JobRequest> next = chore switch
        {
            Chore.Refresh =>
            [
                .. channels.SelectMany(
                    known => LibrariesOf(known.Id),
                    (known, library) => ChannelDownload.Request(known.Id, known.Title, known.Url, library)),
                .. videos.Select(known => RefreshDownload.Request(known.Place, priority: priority)),
            ],
            Chore.Playlists =>
                channels.ConvertAll(
                    known => PlaylistsDownload.Request(known.Title, known.Url, LibrariesOf(known.Id).First())),
            Chore.Comments => await RequestCommentsAsync(videos.ConvertAll(known => known.Place), video is not null, limit, priority),
            _ =>
            [
                .. videos.Where(known => !known.HasCopy)
                    .Select(known => CopyDownload.RequestIfLarge(known.Place, known.Width, known.Height, priority))
                    .OfType<JobRequest>(),
            ],
        };
        var hasNoSite = chore == Chore.Comments ? videos.Count == 0 : next.Count == 0 && chore != Chore.Copies;
        if (hasNoSite && (channel ?? video) is not null)
        {
            throw new FetchException(FailureKind.Permanent, "Its files do not say where it came from, so there is no site to ask.");
        }

        // These addresses come from files, so they may be private only where a source has that host.
        var homes = (await grains.Get<ISourceListGrain>().AddressesAsync(YoutubeSource.Kind)).Values
            .Select(address => new Uri(address))
            .DistinctBy(WebAddresses.HostOf)
            .ToDictionary(WebAddresses.HostOf, home => new SourceSettings(home.GetLeftPart(UriPartial.Authority), null, []));
        var found = chore == Chore.Playlists ? Prose.Count(channels.Count, "channel")
            : Prose.Count(chore is Chore.Copies or Chore.Comments ? next.Count : videos.Count, "video");
        return new Outcome(OutcomeKind.Nothing, $"Found {found}")
        {
            Next = next.ConvertAll(request => request with { Settings = homes.GetValueOrDefault(request.Host) }),
            IsByHand = true,
        };
    }

    // A video that has comments is asked about again only if it is named, or if a number is.
    private async Task<List<JobRequest>> RequestCommentsAsync(List<VideoPlace> videos, bool isNamed, int? limit, Priority priority)
    {
        var skipped = isNamed || limit is not null ? [] : await comments.ListCommentedAsync();
        return videos.FindAll(video => !skipped.Contains(video.Id))
            .ConvertAll(video => CommentDownload.RequestByHand(video, limit, priority));
    }

    private async Task<List<(string Id, string Title, Uri Url)>> ChannelsAsync(string? only) =>
        [
            .. from channel in await archived.ChannelsAsync(only)
            let url = AddressIn(channel.Folder, channel.Item)
                ?? (YoutubeLink.IsChannelId(channel.Id) ? YoutubeLink.ChannelAddress(channel.Id) : null)
            where url is not null
            select (channel.Id, channel.Title, url),
        ];

    private Uri? AddressIn(string? folder, string? item)
    {
        try
        {
            return folder is not null && archive.Locate(ArchivePath.Join(folder, item + VideoNames.InfoJsonEnding)) is { } file
                ? WebAddresses.Parse(InfoJson.Read(file.RealPath)["webpage_url"].Text())
                : null;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            return null;
        }
    }

    private sealed record Wanted(Chore Chore, string? Channel, string? Video, int? Limit = null);
}
