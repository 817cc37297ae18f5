using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>Makes a version to play of each of a DVD's titles.</summary>
internal sealed class TitleVersions(ArchiveFiles archive)
{
    private readonly Cache<(string Path, DateTime Modified), List<MediaVersion>> known = new(limit: 16);

    public static string IdOf(DiscTitle title) => $"title{title.Number}";

    /// <param name="path">The image, or the first VOB file of the main title.</param>
    /// <param name="titles">The main one first.</param>
    /// <exception cref="FileAbsentException">The disc is gone.</exception>
    public async Task<List<MediaVersion>> ListAsync(string path, List<DiscTitle> titles)
    {
        var file = await archive.ResolveAsync(path) ?? throw new FileAbsentException();
        return await known.GetAsync(
            (path, file.Status.Modified), () => file.Disk.RunAsync(() => Read(titles, Dvds.IsImage(path))));
    }

    private List<MediaVersion> Read(List<DiscTitle> titles, bool isImage) => titles.ConvertAll(title =>
    {
        var input = new TitleReader(archive, title, isImage).Read();
        var seconds = input.Clips.Sum(clip => clip.Duration);
        var isMain = title == titles[0];
        var label = Formats.Facts(
            isMain ? "Main title" : $"Title {title.Number}", seconds > 0 ? Formats.Length(seconds) : null);
        return new MediaVersion(IdOf(title), label, [input]) { IsExtra = !isMain };
    });
}
