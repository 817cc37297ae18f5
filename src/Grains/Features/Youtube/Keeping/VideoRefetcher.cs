using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Repair;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Keeping;

/// <summary>Fetches one file of a video again, in the form that the file has.</summary>
internal sealed class VideoRefetcher(YtDlpProgram program, ArchivedVideos archived, Sql sql) : IRefetcher
{
    // A site rounds a length to seconds, and an uploader may trim a little.
    private const double LeastShareOfLength = 0.9;

    public async Task<Uri?> FindAddressAsync(Checksum file)
    {
        var video = await FindAsync(file.Path);
        var places = video is null ? [] : await archived.ListAsync(channel: null, video.Id);
        return places.Count == 0 ? null : places[0].Place.Address();
    }

    public async Task<string> FetchAsync(Attempt attempt, Checksum file, Uri address)
    {
        var video = (await FindAsync(file.Path))!;
        var extension = Path.GetExtension(file.Path);
        var quality = QualityOf(video, extension, new VideoRules(attempt.Settings));
        using var ytDlp = await program.OpenAsync(attempt);
        var json = await ytDlp.DescribeAsync(address, item: null, quality);
        if (Listing.IsList(json) || !Listing.HasIdOf(json, video.Id))
        {
            throw Refusal("Its address now leads to something else.");
        }

        if (json.Field("duration").Number() < video.Duration * LeastShareOfLength)
        {
            throw Refusal("The site's video is much shorter now.");
        }

        var made = await VideoFiles.FetchAsync(attempt, ytDlp, json, quality, subtitles: null);
        return Path.GetExtension(made) == extension ? made : throw Refusal($"The site no longer has it in a form that suits {extension}.");
    }

    private static FetchException Refusal(string reason) => new(FailureKind.Permanent, $"{reason} The damaged file stays in its place.");

    // The source's rules may have changed since, and the file's name must stay right.
    private static Quality QualityOf(Video video, string extension, VideoRules rules)
    {
        if (video.IsCopy)
        {
            return CopyDownload.QualityFor(video.IsUpright);
        }

        return rules.Quality with { IsAudioOnly = MediaTypes.IsAudio(extension), IsCompatible = extension is ".mp4" or ".m4a" };
    }

    private Task<Video?> FindAsync(string path) => sql.FirstAsync<Video>(
        $"""
        SELECT v.id, v.duration, f.copy_height > 0 AS is_copy, v.height > v.width AS is_upright
        FROM files f JOIN videos v ON v.id = {VideoItems.VideoOfF}
        WHERE f.path = @path AND f.state = 'present' AND f.library = '{VideoItems.Library}'
        """,
        new { path });

    private sealed record Video(string Id, double Duration, bool IsCopy, bool IsUpright);
}
