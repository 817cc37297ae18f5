using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Playback.Sources;

namespace Lada.Grains.Features.Movies;

/// <summary>
/// A movie is played file by file. A file that is a DVD plays its main title, and offers its others as well.
/// </summary>
internal sealed class MovieVersions(MovieShelf shelf, TitleVersions titles) : IVersionSource
{
    public string Kind => ItemKinds.Movie;

    public async Task<List<MediaVersion>> ListAsync(ItemView view)
    {
        var versions = MediaVersion.Of(view.Files);
        if (!view.Files.Exists(file => Dvds.IsImage(file.Path) || Dvds.IsVob(file.Path)))
        {
            return versions;
        }

        var discs = (await shelf.GetAsync()).ById.GetValueOrDefault(view.Item.Id)?.Discs ?? [];
        var playable = new List<MediaVersion>();
        var further = new List<MediaVersion>();

        // An image with no titles is one that cannot be read.
        versions.RemoveAll(version => version.Parts.Exists(part => discs.GetValueOrDefault(part.File!) is []));
        foreach (var version in versions)
        {
            var parts = new List<MediaInput>();
            foreach (var part in version.Parts)
            {
                var onDisc = discs.TryGetValue(part.File!, out var disc) ? await titles.ListAsync(part.Path, disc) : [];
                var input = onDisc is [var main, ..] ? main.Parts[0] : part;
                parts.Add(input with { File = part.File, Subtitles = part.Subtitles });
                further.AddRange(onDisc.Skip(1).Select(title => title with { Id = $"{part.File}{title.Id}" }));
            }

            var isDisc = version.Parts is [var only] && discs.ContainsKey(only.File!);
            playable.Add(version with { Parts = parts, Label = isDisc ? "DVD" : version.Label });
        }

        return [.. playable, .. further];
    }
}
