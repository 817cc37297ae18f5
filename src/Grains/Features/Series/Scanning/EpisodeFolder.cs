using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Series.Scanning;

/// <summary>Says which of one folder's videos are a series' episodes, and which are its extras.</summary>
/// <param name="folders">Those between the series' own folder and the videos, as the disk names them.</param>
/// <param name="home">The series' own folder; null for a loose file.</param>
internal sealed class EpisodeFolder(SeriesName series, string[] folders, string? home)
{
    private readonly string[] names = Array.ConvertAll(folders, ReleaseNames.Readable);
    private readonly List<ExtraMark> marks = [.. folders.Select(Extras.OfFolder).OfType<ExtraMark>()];

    public static string StemOf(FolderEntry file) => ReleaseNames.Stem(file.Name);

    public IEnumerable<Candidate<EpisodeReading>> Read(List<FolderEntry> videos)
    {
        var stems = videos.Select(StemOf).ToHashSet();
        var kinds = videos.ToDictionary(file => file, file => KindOfExtra(StemOf(file), stems));
        var episodes = videos.FindAll(file => kinds[file] is null);
        var extras = videos.Where(file => kinds[file] is not null).Select(file => ReadExtra(file, kinds[file]!));
        if (BluRay.IsStreamFolder(names))
        {
            return episodes.Select(ReadClip).Concat(extras);
        }

        var episodeNames = EpisodeNames.Read(series, names, episodes.ConvertAll(StemOf));
        return episodes.Zip(episodeNames, (file, name) => CandidateOf(file, new EpisodeReading(series, name)))
            .Concat(extras);
    }

    private string? KindOfExtra(string stem, HashSet<string> neighbours)
    {
        var suffix = Extras.OfSuffix(stem);
        var own = marks.Count == 0 && suffix is null ? null : EpisodeNames.ReadSure(stem);

        // "S00E01" is a special wherever it lies, and "Shorts/S01E01" is an episode.
        if (own?.Season != SeasonNames.Specials && marks.Exists(mark => mark.IsSure || own is null))
        {
            return marks[^1].Kind;
        }

        if (suffix is null)
        {
            return Extras.OfFolder(stem) is { Kind: "Trailer" } trailer ? trailer.Kind : null;
        }

        // "show-s01e02-the-interview" is an episode, unless that episode is there besides.
        var hasItsEpisode = neighbours.Contains(Extras.WithoutSuffix(stem))
            || (own is not null && neighbours.Any(other =>
                Extras.OfSuffix(other) is null && EpisodeNames.ReadSure(other)?.Slot() == own.Slot()));
        var hasDashesForSpaces = !stem.Contains(' ', StringComparison.Ordinal)
            && stem.Count(letter => letter == '-') > 1;
        return hasItsEpisode || (suffix.IsSure && own is null && !hasDashesForSpaces) ? suffix.Kind : null;
    }

    // Its numbers say which episode it comes with. So only a form that can mean nothing else counts.
    private Candidate<EpisodeReading> ReadExtra(FolderEntry file, string kind)
    {
        var stem = StemOf(file);
        var own = EpisodeNames.ReadSure(Extras.WithoutSuffix(stem));
        var episode = own ?? names.Select(EpisodeNames.ReadSure).LastOrDefault(name => name is not null);
        var seasons = names
            .Append(stem)
            .Select(name => SeasonNames.Read(name, series.Title))
            .Where(season => season > 0);
        var name = new EpisodeName
        {
            Season = episode?.Season ?? seasons.FirstOrDefault() ?? series.Season,
            Episode = episode?.Episode,
            Date = episode?.Date,
            Title = own is null ? EpisodeNames.TitleOfExtra(stem, series.Title) ?? kind : own.Title ?? kind,
        };
        var candidate = CandidateOf(file, new EpisodeReading(series, name) { Extra = kind });
        return candidate with { Slot = Extras.SlotOf(stem), Variant = string.Join('/', folders) };
    }

    // Which clips are episodes shows only from their lengths, so they are numbered when the series is arranged.
    private Candidate<EpisodeReading> ReadClip(FolderEntry file)
    {
        var disc = names[..^BluRay.StreamDepth];
        var holds = disc.Select(EpisodeNames.ReadSure).LastOrDefault(name => name is not null);
        var placed = EpisodeNames.Read(series, disc, ["clip"])[0];
        var name = new EpisodeName
        {
            Season = holds?.Season ?? placed.Season,
            Folder = placed.Folder ?? disc.LastOrDefault(),
            Title = $"Clip {StemOf(file)}",
        };
        var episodes = new DiscEpisodes(holds?.Episode, holds?.EndingEpisode ?? holds?.Episode);
        var reading = new EpisodeReading(series, name) { Disc = episodes };
        return CandidateOf(file, reading) with { Words = null };
    }

    private Candidate<EpisodeReading> CandidateOf(FolderEntry file, EpisodeReading reading) =>
        SeriesScanner.CandidateOf(file, reading, folders, home);
}
