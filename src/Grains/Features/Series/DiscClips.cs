using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;

namespace Lada.Grains.Features.Series;

/// <summary>Tells a Blu-ray's episodes from its menus and extras, by their lengths.</summary>
internal static class DiscClips
{
    public const string Menu = "Menu";

    // A pilot can be twice as long as an episode, and one clip can hold all of a disc's episodes.
    private const double LeastShareOfLongest = 1.0 / 3;
    private const double SurelyAnEpisode = 18 * 60;

    /// <summary>
    /// Gives back all files. Where a disc's folder names as many episodes as the disc has, they get those numbers.
    /// </summary>
    public static IEnumerable<(MediaFile File, EpisodeReading Reading)> Sort(
        List<(MediaFile File, EpisodeReading Reading)> files)
    {
        var discs = files.Where(file => file.Reading.Disc is not null)
            .GroupBy(file => ArchivePath.Parent(file.File.Path));
        return files.Where(file => file.Reading.Disc is null).Concat(discs.SelectMany(clips => SortDisc([.. clips])));
    }

    private static IEnumerable<(MediaFile File, EpisodeReading Reading)> SortDisc(
        List<(MediaFile File, EpisodeReading Reading)> clips)
    {
        var shortest = Math.Min(clips.Max(clip => clip.File.Duration) * LeastShareOfLongest, SurelyAnEpisode);
        var episodes = clips
            .Where(clip => clip.File.Duration >= shortest)
            .OrderBy(clip => clip.File.Path, StringComparer.Ordinal)
            .ToList();
        var (first, last) = clips[0].Reading.Disc!;
        var areNumbered = last - first + 1 == episodes.Count;
        foreach (var (place, (file, reading)) in episodes.Index())
        {
            var name = areNumbered
                ? reading.Name with { Episode = first + place, Title = null, Folder = null }
                : reading.Name;
            yield return (file, reading with { Name = name });
        }

        foreach (var (file, reading) in clips.Where(clip => clip.File.Duration < shortest))
        {
            yield return (file, reading with { Extra = file.Duration < BluRay.ShortestExtra ? Menu : Extras.General });
        }
    }
}
