using System.Globalization;
using System.Text.Json;
using Lada.Grains.Features.Series;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Tmdb;

/// <summary>Looks one movie or series up. It fetches only the pictures that the files lack.</summary>
internal sealed class WorkLookup(TmdbOptions options, TmdbClient client, TmdbStore store, WantedWork wanted)
{
    public Findings Findings { get; } = new();

    /// <returns>False if TMDB knows no such movie.</returns>
    public async Task<bool> FindMovieAsync(MediaFile file)
    {
        var details = await FindDetailsAsync("movie", "credits,release_dates");
        await AddWorkAsync(details, details is { } movie ? TmdbAnswers.ReadMovie(movie, options.Country) : null, file);
        return details is not null;
    }

    /// <returns>False if TMDB knows no such series.</returns>
    public async Task<bool> FindSeriesAsync(SeriesView view)
    {
        var metadata = wanted.IsKnown ? await store.GetAsync(wanted.Work) : null;
        if (!wanted.IsKnown)
        {
            var details = await FindDetailsAsync("tv", "aggregate_credits,content_ratings");
            metadata = details is { } series ? TmdbAnswers.ReadSeries(series, options.Country) : null;
            await AddWorkAsync(details, metadata, view.Card.Cover);
        }

        if (metadata?.IdAt(Providers.Tmdb) is not { } id)
        {
            return false;
        }

        var numbered = view.Seasons.SelectMany(season => season.Episodes).Where(episode => episode.Name.Episode is not null);
        var episodes = numbered.DistinctBy(episode => episode.File.Item).ToList();
        var states = await store.ListStatesAsync(episodes.Select(episode => episode.File.Item));
        episodes.RemoveAll(episode => wanted.IsKnown && states.GetValueOrDefault(episode.File.Item)?.Answers(AskedOf(episode)) == true);

        // A number with no season is in the first, unless it counts within a folder such as "Disc 2".
        var placed = episodes.Where(episode => episode.Name is { Season: not null } or { Folder: null });
        foreach (var season in placed.GroupBy(episode => episode.Name.Season ?? 1))
        {
            var poster = view.Seasons.Find(one => one.Number == season.Key)?.Poster?.Picture;
            await AddSeasonAsync(id, season.Key, [.. season], wantsPoster: Lacks(poster));
        }

        return true;
    }

    private static bool Lacks(PictureFile? picture) => picture is null || StoredPictures.IsStored(picture.Path);

    private string AskedOf(Episode episode) => $"{wanted.Asked} {episode.Name.Season} {episode.Name.Episode}";

    /// <param name="type">"movie" or "tv".</param>
    private async Task<JsonElement?> FindDetailsAsync(string type, string appended) =>
        await FindIdAsync(type) is { } id && id.All(char.IsAsciiDigit)
            ? await client.GetAsync($"{type}/{id}", ("append_to_response", appended))
            : null;

    private async Task<string?> FindIdAsync(string type)
    {
        var query = wanted.Query;
        var id = query.TmdbId
            ?? await FindByOtherIdAsync(type, "imdb_id", query.ImdbId)
            ?? await FindByOtherIdAsync(type, "tvdb_id", query.TvdbId);
        if (id is not null || (type == "movie" && query.Year is null))
        {
            return id;
        }

        var search = await client.GetAsync(
            $"search/{type}", ("query", query.Title), ("year", query.Year?.ToString(CultureInfo.InvariantCulture)));
        return search is { } results ? TmdbAnswers.Choose(query, results) : null;
    }

    private async Task<string?> FindByOtherIdAsync(string type, string source, string? id)
    {
        if (id is null || !id.All(char.IsAsciiLetterOrDigit))
        {
            return null;
        }

        var found = await client.GetAsync($"find/{id}", ("external_source", source));
        return found?.Field($"{type}_results").Items().Select(TmdbAnswers.IdOf).FirstOrDefault();
    }

    private async Task AddWorkAsync(JsonElement? details, WorkMetadata? metadata, MediaFile file)
    {
        var posterPath = Lacks(file.PictureFor(PictureShape.Poster)) ? details?.Field("poster_path").Line() : null;
        var backdropPath = Lacks(file.Backdrop) ? details?.Field("backdrop_path").Line() : null;
        var poster = await AddPictureAsync(wanted.Work, TmdbClient.PosterSize, posterPath);
        var backdrop = await AddPictureAsync(wanted.Work, TmdbClient.BackdropSize, backdropPath);
        Findings.Works.Add(new FetchedWork(wanted.Work, wanted.Asked, metadata, poster, backdrop));
    }

    private async Task AddSeasonAsync(string series, int number, List<Episode> episodes, bool wantsPoster)
    {
        if (await client.GetAsync($"tv/{series}/season/{number}") is not { } season)
        {
            return;
        }

        var work = FetchedFacts.SeasonOf(wanted.Work, number);
        var poster = await AddPictureAsync(work, TmdbClient.PosterSize, wantsPoster ? season.Field("poster_path").Line() : null);
        Findings.Works.Add(new FetchedWork(work, wanted.Asked, TmdbAnswers.ReadSeason(season), poster));

        // An episode that TMDB does not have yet gets no row, and so is asked for again with the next new one.
        var known = TmdbAnswers.ReadEpisodes(season, number);
        foreach (var episode in episodes)
        {
            if (known.TryGetValue(episode.Name.Episode!.Value, out var metadata))
            {
                Findings.Works.Add(new FetchedWork(episode.File.Item, AskedOf(episode), metadata));
            }
        }
    }

    /// <returns>Its id; null if there is none.</returns>
    private async Task<string?> AddPictureAsync(string work, string size, string? path)
    {
        if (path is null)
        {
            return null;
        }

        var id = StoredPictures.IdOf(work, size + path);
        if (await store.HasPictureAsync(id))
        {
            return id;
        }

        if (await client.GetPictureAsync(size, path) is not { } content)
        {
            return null;
        }

        Findings.Pictures[id] = content;
        return id;
    }
}
