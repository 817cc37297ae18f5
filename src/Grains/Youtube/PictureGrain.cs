using Lada.Grains.Pictures;
using Lada.Grains.Storage;
using Lada.Grains.Text;
using Orleans.Concurrency;
using SkiaSharp;

namespace Lada.Grains.Youtube;

internal enum PictureKind
{
    Thumbnail,
    Poster,
    Avatar,
    Banner,
}

[Alias("youtube-picture")]
internal interface IPictureGrain : IGrainWithStringKey
{
    /// <summary>Puts the picture in the cache if it can be made now, and returns its stamp; null if there is no such picture.</summary>
    [Alias("make")]
    Task<string?> MakeAsync(PictureKind kind, string id);
}

/// <summary>One worker for each core, which bounds the memory and the ffmpeg processes that a page of new thumbnails takes.</summary>
[GrainType("youtube-picture"), StatelessWorker]
internal sealed class PictureGrain(Sql sql, PictureCache cache) : Grain, IPictureGrain
{
    private const string Thumbnail =
        $"""
        SELECT v.picture_stamp AS stamp, file.picture, v.play_path AS media, v.duration
        FROM videos v LEFT JOIN LATERAL (
            SELECT picture FROM video_files WHERE video_id = v.id ORDER BY {YoutubeSql.PicturedFileFirst} LIMIT 1
        ) file ON true
        WHERE v.id = @id
        """;

    private const string Avatar =
        "SELECT avatar_stamp AS stamp, avatar AS picture, NULL AS media, duration FROM channels WHERE id = @id AND avatar IS NOT NULL";

    private const string Banner =
        "SELECT banner_stamp AS stamp, banner AS picture, NULL AS media, duration FROM channels WHERE id = @id AND banner IS NOT NULL";

    public static string PosterStamp(string thumbnailStamp) => Digest.Of($"poster {thumbnailStamp}");

    public async Task<string?> MakeAsync(PictureKind kind, string id)
    {
        var (query, size) = kind switch
        {
            PictureKind.Avatar => (Avatar, new SKSizeI(240, 240)),
            PictureKind.Banner => (Banner, new SKSizeI(1920, 320)),
            PictureKind.Poster => (Thumbnail, new SKSizeI(1280, 720)),
            _ => (Thumbnail, Thumbnails.Wide),
        };
        if (await sql.FirstAsync<PictureSource>(query, new { id }) is not { } source)
        {
            return null;
        }

        var stamp = kind == PictureKind.Poster ? PosterStamp(source.Stamp) : source.Stamp;
        await Task.Run(() =>
            cache.EnsureAsync(source with { Stamp = stamp }, size, alwaysCrop: kind is PictureKind.Avatar or PictureKind.Banner));
        return stamp;
    }
}
