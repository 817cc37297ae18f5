using System.Text.Json;
using System.Text.Json.Nodes;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using SkiaSharp;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>A channel's own info.json, avatar and banner.</summary>
internal sealed class ChannelDownload(
    YtDlpProgram program, OutboundHttp http, ArchiveWriter writer, TargetLibraries libraries)
    : IJobKind
{
    private const string Kind = "channel";
    private const int LargestPicture = 32 << 20;

    public string Name => Kind;

    /// <param name="listed">What yt-dlp has just said of it, which saves asking again.</param>
    public static JobRequest Request(string id, string? title, Uri url, string? library, JsonElement? listed = null)
    {
        var wanted = new Wanted(id, url.AbsoluteUri, listed is { } list ? ListFiles.Summary(list) : null, library);
        var target = TargetLibraries.TargetIn(library, id);
        return JobRequest.For(
            Kind, target, $"{title ?? id} (avatar and banner)", url, wanted, JobCategory.Extra, Priority.FollowUp);
    }

    /// <summary>YouTube names the two originals among many cuts. Elsewhere the shape tells.</summary>
    public static (Uri? Avatar, Uri? Banner) PicturesOf(JsonElement channel)
    {
        return (Best("avatar", shape => shape is > 0.9 and < 1.1), Best("banner", shape => shape > 2.5));

        Uri? Best(string name, Func<double, bool> hasShape) =>
            channel
                .Field("thumbnails")
                .Items()
                .Select(picture =>
                    (
                        Url: WebAddresses.Parse(picture.Field("url").Text()),
                        IsNamed: picture.Field("id").Text()?.Contains(name, StringComparison.Ordinal) == true,
                        Width: picture.Field("width").Number() ?? 0,
                        Height: picture.Field("height").Number() ?? 0))
                .Where(picture =>
                    picture.Url is not null && (picture.IsNamed || (picture.Height > 0 && hasShape(picture.Width / picture.Height))))
                .OrderByDescending(picture => (picture.IsNamed, picture.Width))
                .FirstOrDefault()
                .Url;
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var wanted = attempt.Arguments<Wanted>();
        var summary = wanted.Summary ?? await AskAsync(attempt, new Uri(wanted.Url));
        if (ListFiles.ChannelOf(summary)?.Id != wanted.Id)
        {
            return new Outcome(OutcomeKind.LeftOut, "The site has no page for this channel");
        }

        var folder = $"{libraries.RootOf(wanted.Library)}/{wanted.Id}";
        libraries.RequireScanned(folder);
        var real = await writer.OpenFolderAsync(folder);
        attempt.WatchRoomIn(real);
        var pictures = new ChannelPictures(ListFiles.StemIn(real, wanted.Id), JsonObject.Create(summary)!);
        pictures.WriteInfo();
        attempt.ScanAfterwards(folder);
        var (avatar, banner) = PicturesOf(summary);
        var avatarNote = await KeepAsync(attempt, avatar, pictures, "avatar");
        var bannerNote = await KeepAsync(attempt, banner, pictures, "banner");
        return new Outcome(OutcomeKind.Fetched, $"Saved{avatarNote}{bannerNote}");
    }

    private async Task<JsonElement> AskAsync(Attempt attempt, Uri url)
    {
        using var ytDlp = await program.OpenAsync(attempt);
        return ListFiles.Summary(await ytDlp.DescribeListAsync(url));
    }

    /// <returns>What to add to the summary, if anything.</returns>
    private async Task<string?> KeepAsync(Attempt attempt, Uri? url, ChannelPictures pictures, string role)
    {
        if (url is null)
        {
            return null;
        }

        var picture = await http.ReadAsync(url, attempt.FetchContext, LargestPicture, attempt.MeterAsync, attempt.Cancel);
        using var codec = SKCodec.Create(new MemoryStream(picture));
        var extension = codec?.EncodedFormat switch
        {
            null => throw new FetchException(FailureKind.Unexplained, $"What {url.Authority} has sent is no picture."),
            SKEncodedImageFormat.Png => ".png",
            SKEncodedImageFormat.Webp => ".webp",
            _ => ".jpg",
        };
        var isSaved = pictures.TrySave(role, picture, extension);
        return isSaved ? null : $". The {role} in the folder stays; delete it to get the site's";
    }

    private sealed record Wanted(string Id, string Url, JsonElement? Summary, string? Library = null);
}
