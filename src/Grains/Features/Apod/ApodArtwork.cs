using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using SkiaSharp;

namespace Lada.Grains.Features.Apod;

/// <summary>The thumbnail of a day, whose id is its date.</summary>
internal sealed class ApodArtwork(Sql sql, ArchiveFiles archive) : IArtworkSource
{
    public const string Source = "apod";

    private static readonly SKSizeI Size = new(360, 360);

    public string Name => Source;

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if (Days.Parse(id) is not { } day)
        {
            return null;
        }

        var json = await sql.FirstAsync<string>($"SELECT card FROM {ApodGrain.Pages} AND day = @day::date", new { day = day.Iso() });
        if (json is null || ApodGrain.CardOf(json, archive) is not { Stamp: { } stamp } card)
        {
            return null;
        }

        return new PictureSource(stamp, card.Picture, card.Video ?? card.Picture, Duration: 15).Cropped(Size);
    }
}
