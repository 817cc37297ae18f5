using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Search;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Puts what an admin has corrected into the videos that a scan is about to store.</summary>
internal static class VideoCorrections
{
    public static async Task<List<FoundVideo>> ApplyAsync(NpgsqlConnection database, List<FoundVideo> videos)
    {
        var corrections = await CorrectionTable.OfWorksAsync(database, videos.Select(video => VideoItems.ItemOf(video.Id)));
        return videos.ConvertAll(video =>
            corrections.TryGetValue(VideoItems.ItemOf(video.Id), out var correction) ? Apply(correction, video) : video);
    }

    // A search finds it by its former title too.
    private static FoundVideo Apply(Correction correction, FoundVideo video) => video with
    {
        Facts = video.Facts with
        {
            Title = correction.Title ?? video.Facts.Title,
            Published = correction.DateAt(video.Facts.Published, DateTimeKind.Utc) ?? video.Facts.Published,
        },
        HeadlineWords = video.HeadlineWords + SearchWords.Of(correction.Title),
        Words = video.Words + SearchWords.Of(correction.Title),
        Files = video.Files.ConvertAll(file => file with { PictureStamp = correction.Poster ?? file.PictureStamp }),
    };
}
