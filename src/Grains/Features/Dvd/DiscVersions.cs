using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Dvd;

/// <summary>A disc is played title by title.</summary>
internal sealed class DiscVersions(IGrainFactory grains, ArchiveFiles archive) : IVersionSource
{
    private readonly Cache<(string Path, DateTime Modified), List<MediaVersion>> known = new(limit: 16);

    public string Kind => ItemKinds.Disc;

    public static string IdOf(DiscTitle title) => $"title{title.Number}";

    public async Task<List<MediaVersion>> ListAsync(ItemView view)
    {
        if (view.Files is not [{ Missing: false, Id: { } id }, ..] || await grains.Get<IDiscListGrain>().GetAsync(id) is not { } disc)
        {
            return [];
        }

        var file = await archive.ResolveAsync(disc.File.Path) ?? throw new FileAbsentException();
        return await known.GetAsync((file.RealPath, file.Status.Modified), () => file.Disk.RunAsync(() => Read(disc.Reading)));
    }

    private List<MediaVersion> Read(DiscReading disc) => disc.Titles.ConvertAll(title =>
    {
        var input = new TitleReader(archive, title, disc.IsImage).Read();
        var seconds = input.Clips.Sum(clip => clip.Duration);
        var isMain = title == disc.Titles[0];
        var label = Formats.Facts(isMain ? "Main title" : $"Title {title.Number}", seconds > 0 ? Formats.Length(seconds) : null);
        return new MediaVersion(IdOf(title), label, [input]) { IsExtra = !isMain };
    });
}
