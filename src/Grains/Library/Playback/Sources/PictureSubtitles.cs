using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Sources;

/// <summary>A track of subtitles that are pictures, as Blu-rays and DVDs have them. A browser gets them burnt into the film.</summary>
/// <param name="Stream">Its index is that in <paramref name="Files"/>, if it has any.</param>
/// <param name="Files">Empty for a track inside the film. Otherwise a .sup file, or an .idx and its .sub.</param>
/// <param name="Stamp">It changes with those files.</param>
[GenerateSerializer, Immutable, Alias("picture-subtitle")]
internal sealed record PictureSubtitle(MediaStream Stream, List<string> Files, string Stamp);

/// <summary>Finds the subtitles of pictures inside a film and beside it.</summary>
internal sealed partial class PictureSubtitles(ArchiveFiles archive)
{
    private const int LargestIndex = 4 << 20;

    private static readonly string[] Codecs = ["hdmv_pgs_subtitle", "dvd_subtitle", "dvb_subtitle", "xsub"];

    /// <summary>True for the files that such subtitles can be kept in.</summary>
    public static bool IsFile(string name) => Path.GetExtension(name).ToLowerInvariant() is ".sup" or ".idx" or ".sub";

    /// <summary>The tracks in those of a scan item's files that hold such subtitles.</summary>
    public static List<Subtitle> Describe(ScanItem item)
    {
        var tracks =
            TracksIn(item.Folder.Path, item.Files, Path.GetFileNameWithoutExtension(item.Files[0].Name), RealPathOf);
        return tracks.ConvertAll(track =>
            new Subtitle($"{track.Stream.Language}{(track.Stream.IsForced ? ".forced" : "")}", track.Files[0]));

        string RealPathOf(string path) => Path.Join(item.Folder.RealPath, ArchivePath.Name(path));
    }

    public async Task<List<PictureSubtitle>> ListAsync(MediaSource source)
    {
        if (source.Video is null)
        {
            return [];
        }

        var inside = source.Subtitles.Where(track => Codecs.Contains(track.Codec)).Select(track => new PictureSubtitle(track, [], ""));
        var path = source.Input.Path;
        return source.Input.Clips.Count > 0 ? [.. inside] : [.. inside, .. await archive.Disks.Of(path).RunAsync(() => ListBeside(path))];
    }

    private List<PictureSubtitle> ListBeside(string film)
    {
        var folder = ArchivePath.Parent(film);
        var stem = Path.GetFileNameWithoutExtension(film);
        var entries = archive.List(folder) ?? [];
        var found = TracksIn(folder, entries, stem, RealPathOf);

        // The files in a "Subs" folder need not have the film's name, if there is no other film.
        var isAlone = entries.Count(entry => MediaTypes.IsVideo(entry.Name)) == 1;
        foreach (var entry in entries.Where(entry => SubtitleFolders.IsOne(entry.Name)))
        {
            var inner = ArchivePath.Join(folder, entry.Name);
            found.AddRange(TracksIn(inner, archive.List(inner) ?? [], stem, RealPathOf, takesAnyName: isAlone));
        }

        return found;

        string? RealPathOf(string path) =>
            archive.Resolve(path) is { Status.IsFile: true } entry ? entry.RealPath : null;
    }

    private static List<PictureSubtitle> TracksIn(
        string folder,
        List<FolderEntry> entries,
        string stem,
        Func<string, string?> realPathOf,
        bool takesAnyName = false)
    {
        var files = entries.FindAll(
            file => IsFile(file.Name)
                && (takesAnyName || file.Name.StartsWith($"{stem}.", StringComparison.OrdinalIgnoreCase)));
        var found = new List<PictureSubtitle>();
        foreach (var file in files.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            var path = ArchivePath.Join(folder, file.Name);
            var stamp = Digest.Of($"{file.Name} {file.Size} {file.Modified.Ticks}");
            var named = takesAnyName
                ? SubtitleNames.InFolder(path, stem)
                : new Subtitle(
                    Prose.Line(FileNames.Display(Path.GetFileNameWithoutExtension(file.Name)[stem.Length..]), 40) ?? "",
                    path);
            var pictures = files.Find(
                other => other.Name.Equals(Path.ChangeExtension(file.Name, ".sub"), StringComparison.OrdinalIgnoreCase));
            if (file.Name.EndsWith(".sup", StringComparison.OrdinalIgnoreCase))
            {
                found.Add(new PictureSubtitle(TrackOf(0, "hdmv_pgs_subtitle", named.LanguageCode(), named), [path], stamp));
            }
            else if (file.Name.EndsWith(".idx", StringComparison.OrdinalIgnoreCase) && pictures.Name is not null)
            {
                var languages = file.Size <= LargestIndex && realPathOf(path) is { } index
                    ? LanguagesIn(index, file.Size)
                    : [];
                var tracks = languages.Select((language, number) => TrackOf(number, "dvd_subtitle", language, named));
                found.AddRange(tracks.Select(track => new PictureSubtitle(track, [path, ArchivePath.Join(folder, pictures.Name)], stamp)));
            }
        }

        return found;
    }

    private static MediaStream TrackOf(int index, string codec, string? language, Subtitle named) =>
        new(index, StreamKind.Subtitle, codec) { Language = language ?? named.LanguageCode(), IsForced = named.IsForced() };

    // ffmpeg counts only the tracks that have a subtitle.
    private static List<string?> LanguagesIn(string realPath, long size)
    {
        using var file = Disk.TryOpenRead(realPath);
        var text = file is null ? "" : Encoding.Latin1.GetString(Disk.Read(file, new byte[size]));
        var languages = new List<string?>();
        var hasUncountedTrack = false;
        string? language = null;
        foreach (var line in text.Split('\r', '\n'))
        {
            if (TrackLine().Match(line) is { Success: true } track)
            {
                language = track.Groups["language"].Length > 0 ? track.Groups["language"].Value : null;
                hasUncountedTrack = true;
            }
            else if (hasUncountedTrack && line.StartsWith("timestamp:", StringComparison.Ordinal))
            {
                languages.Add(language);
                hasUncountedTrack = false;
            }
        }

        return languages;
    }

    [GeneratedRegex("^id: *(?<language>[A-Za-z]{0,3})")]
    private static partial Regex TrackLine();
}
