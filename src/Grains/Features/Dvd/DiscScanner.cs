using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Dvd;

/// <summary>Finds the images and VIDEO_TS folders in the libraries of DVDs.</summary>
internal sealed class DiscScanner(ArchiveFiles archive)
    : NamedFileScanner<DiscReading>(Rules, LibraryKinds.Dvd, archive)
{
    public const string Shelf = "dvd";
    public const string Root = "video/dvd";

    private static readonly LibraryRules Rules = new(Shelf, ItemKinds.Disc);

    public override int Version => base.Version + 1;

    protected override IEnumerable<Candidate<DiscReading>> Recognize(ScannedFolder folder, string[] below)
    {
        var images = folder.Files.FindAll(file => file.Name.EndsWith(".iso", StringComparison.OrdinalIgnoreCase));
        foreach (var image in images)
        {
            var home = images.Count == 1 && below.Length > 0 ? folder.Path : null;
            yield return Named(Path.GetFileNameWithoutExtension(image.Name), image, home, isImage: true, []);
        }

        var pieces = folder.Files.FindAll(file => DiscTitle.IsPiece(file.Name));
        var titles = Dvds.TitlesIn(folder);
        if (titles is [{ Pieces: [var start, ..] }, ..])
        {
            var isNested = below is [.., var last] && last.Equals(Dvds.Folder, StringComparison.OrdinalIgnoreCase);
            var home = isNested ? ArchivePath.Parent(folder.Path) : folder.Path;
            // "Disc 2" says nothing without the box that it is from.
            var folders = ArchivePath.NamesBelow(folder.Root, home).TakeLast(IsDiscNumber(home) ? 2 : 1);
            var name = home == folder.Root ? "DVD" : string.Join(' ', folders);
            var first = pieces.Find(file => file.Name == ArchivePath.Name(start.Path));
            yield return Named(name, first, home, isImage: false, titles) with { Parts = pieces.FindAll(file => file != first) };
        }
    }

    protected override Task<(DiscReading Reading, MediaFacts? Facts)> InspectAsync(
        ScanItem item, DiscReading reading, MediaStart start, ItemProblems problems, CancellationToken cancel)
    {
        var file = item.Files[0];
        if (reading.IsImage)
        {
            var (titles, problem) = Dvds.ReadImage(item, file);
            reading = reading with { Titles = titles };
            if (problem is not null)
            {
                problems.Add(file, problem);
            }
        }

        return Task.FromResult((reading, Dvds.FactsOf(Archive, reading.Titles, reading.IsImage)));
    }

    private static bool IsDiscNumber(string folder) => ReleaseNames.IsDiscNumber(ArchivePath.Name(folder));

    private static Candidate<DiscReading> Named(string name, FolderEntry file, string? home, bool isImage, List<DiscTitle> titles)
    {
        name = ReleaseNames.Readable(name);
        var (title, year, remainder) = ReleaseNames.TitleAndYear(name);
        title = Prose.Line($"{title ?? name} {ReleaseNames.Title(remainder, ReleaseNames.IsPacked(name))}") ?? "DVD";
        return new(file, title, $"{ReleaseNames.Key(title)} {year}", home, new DiscReading(title, year, isImage, titles))
        {
            // Discs are often named alike, so only one in the same place can replace another.
            Variant = $"{Namesakes.Variant(title, Namesakes.Qualifier(name))} {home}",
        };
    }
}
