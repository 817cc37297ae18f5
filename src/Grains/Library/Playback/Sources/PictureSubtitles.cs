using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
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
        var files = (archive.List(folder) ?? []).FindAll(file => file.Name.StartsWith($"{stem}.", StringComparison.OrdinalIgnoreCase));
        var found = new List<PictureSubtitle>();
        foreach (var file in files.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            var path = ArchivePath.Join(folder, file.Name);
            var stamp = Digest.Of($"{file.Name} {file.Size} {file.Modified.Ticks}");
            var named = new Subtitle(Path.GetFileNameWithoutExtension(file.Name)[stem.Length..], path);
            var pictures = files.Find(
                other => other.Name.Equals(Path.ChangeExtension(file.Name, ".sub"), StringComparison.OrdinalIgnoreCase));
            if (file.Name.EndsWith(".sup", StringComparison.OrdinalIgnoreCase))
            {
                found.Add(new PictureSubtitle(TrackOf(0, "hdmv_pgs_subtitle", named.LanguageCode(), named), [path], stamp));
            }
            else if (file.Name.EndsWith(".idx", StringComparison.OrdinalIgnoreCase) && pictures.Name is not null)
            {
                var tracks = LanguagesIn(path).Select((language, index) => TrackOf(index, "dvd_subtitle", language, named));
                found.AddRange(tracks.Select(track => new PictureSubtitle(track, [path, ArchivePath.Join(folder, pictures.Name)], stamp)));
            }
        }

        return found;
    }

    private static MediaStream TrackOf(int index, string codec, string? language, Subtitle named) =>
        new(index, StreamKind.Subtitle, codec) { Language = language ?? named.LanguageCode(), IsForced = named.IsForced() };

    // ffmpeg counts only the tracks that have a subtitle.
    private List<string?> LanguagesIn(string index)
    {
        if (archive.Resolve(index) is not { Status: { IsFile: true, Size: <= LargestIndex } } entry)
        {
            return [];
        }

        using var file = Disk.OpenRead(entry.RealPath);
        var text = Encoding.Latin1.GetString(Disk.Read(file, new byte[entry.Status.Size]));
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
