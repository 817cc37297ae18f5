using Lada.Grains.Features.Youtube.Cards;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Scanning;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Gathers the files of a folder that share a stem: a video, its copies, its info.json and other sidecars.</summary>
internal static class VideoGrouping
{
    public static List<ScanItem> Group(ScannedFolder folder)
    {
        var items = new Dictionary<string, ScanItem>();

        // Media first, so that an item's first file is the one to name in a problem.
        var main = folder
            .Files.Where(file => MediaTypes.IsPlayable(file.Name))
            .Concat(folder.Files.Where(file => VideoNames.IsInfoJson(file.Name)));
        foreach (var file in main)
        {
            var stem = VideoNames.Split(file.Name).Stem;
            var item = VideoNames.IsInfoJson(file.Name)
                ? OwnerOf(stem, items, onlyByExtension: true)
                : items.GetValueOrDefault(stem);
            if (item is null)
            {
                items[stem] = item = new ScanItem(folder, stem, []);
            }

            item.Files.Add(file);
        }

        foreach (var file in folder.Files.Where(file => MediaTypes.IsPicture(file.Name) || IsText(file.Name)))
        {
            OwnerOf(Path.GetFileNameWithoutExtension(file.Name), items, onlyByExtension: false)?.Files.Add(file);
        }

        foreach (var file in folder.Files.Where(file => CommentFiles.IsLadasName(file.Name)))
        {
            items.GetValueOrDefault(file.Name[..^CommentFiles.Ending.Length])?.Files.Add(file);
        }

        return [.. items.Values];
    }

    private static bool IsText(string name) =>
        Subtitle.SuitsBrowsers(name) || WatchPage.IsOne(name) || NfoReader.IsNfo(name);

    // "ID.mkv.info.json", "ID.360p.webp", "ID.en.vtt", "ID.avatar_uncropped.jpg" and Pinchflat's "ID-thumb.jpg" belong to "ID".
    private static ScanItem? OwnerOf(string stem, Dictionary<string, ScanItem> items, bool onlyByExtension)
    {
        if (items.TryGetValue(stem, out var exact) || (onlyByExtension && !MediaTypes.IsPlayable(stem)))
        {
            return exact;
        }

        var shorter = stem.EndsWith("-thumb", StringComparison.Ordinal)
            ? stem[..^"-thumb".Length]
            : Path.GetFileNameWithoutExtension(stem);
        return items.GetValueOrDefault(shorter);
    }
}
