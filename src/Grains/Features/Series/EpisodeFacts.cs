using System.Globalization;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Metadata;

namespace Lada.Grains.Features.Series;

/// <summary>
/// The one place where an episode's corrections, NFO file, name and fetched facts become what pages, search, sorting
/// and the API use.
/// </summary>
internal static class EpisodeFacts
{
    /// <returns>The name has the final numbers and title, and decides the episode's season and place.</returns>
    public static (EpisodeName Name, WorkMetadata Metadata) Of(
        EpisodeReading reading, Correction correction, WorkMetadata? fetched)
    {
        var named = MetadataOf(reading.Name);
        if (reading.Nfo is null && correction == Correction.None && fetched is null)
        {
            return (reading.Name, named);
        }

        var nfo = WithoutUnknownNumbers(reading.Nfo);
        var metadata = correction.ToMetadata().Over(nfo).Over(named);

        // What was fetched before it was renumbered is about another episode.
        var isFetchedRight = fetched is not null && (fetched.Season, fetched.Episode) == (metadata.Season ?? 1, metadata.Episode);
        metadata = isFetchedRight ? metadata.Over(fetched! with { Season = null }) : metadata;
        return (NameOf(reading.Name, metadata), metadata);
    }

    // Some programs write zeros for numbers that they do not know.
    private static WorkMetadata? WithoutUnknownNumbers(WorkMetadata? nfo)
    {
        if (nfo is { Episode: 0, Season: null or 0 })
        {
            return nfo with { Season = null, Episode = null };
        }

        return nfo;
    }

    private static WorkMetadata MetadataOf(EpisodeName name) => new()
    {
        Title = name.Title,
        Season = name.Season,
        Episode = name.Episode,
        LastEpisode = name.EndingEpisode,
        Date = name.Date is null
            ? DayInNumbers(name)
            : DateOnly.ParseExact(name.Date, "O", CultureInfo.InvariantCulture),
    };

    private static EpisodeName NameOf(EpisodeName name, WorkMetadata metadata)
    {
        var isRenumbered = (metadata.Season, metadata.Episode) != (name.Season, name.Episode);
        var goesByDate = metadata.Episode is null && (name.Date is not null || name.Folder is null);
        return name with
        {
            Title = metadata.Title,
            Season = metadata.Season,
            Episode = metadata.Episode,
            EndingEpisode = metadata.LastEpisode > metadata.Episode ? metadata.LastEpisode : null,
            Date = goesByDate ? metadata.Date?.ToString("O", CultureInfo.InvariantCulture) : name.Date,
            Folder = isRenumbered && metadata is { Season: not null, Episode: not null } ? null : name.Folder,
        };
    }

    // Downloaders make the year the season, and the episode "MMDD", often with two more
    // digits for the videos of one day.
    private static DateOnly? DayInNumbers(EpisodeName name)
    {
        if (name is not { Season: >= 1900 and <= 2100, Episode: >= 10_100 })
        {
            return null;
        }

        var day = $"{name.Season}{name.Episode / 100:0000}";
        return DateOnly.TryParseExact(day, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;
    }
}
