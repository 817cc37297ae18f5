using System.Globalization;
using System.Text.Json;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>A book is one item, and its files are that item's parts. So it has one position, whatever file that is in.</summary>
internal sealed class AudiobookScanner(ArchiveFiles archive)
    : NamedFileScanner<BookFile>(Rules, LibraryKinds.Audiobooks, archive)
{
    private const int LargestMetadata = 4 << 20;

    private static readonly LibraryRules Rules = new(LibraryKinds.Audiobooks, ItemKinds.Audiobook, VersionRule.Always);

    public override async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        var read = await base.ReadAsync(item, problems, cancel);
        if (read is not FoundFile { Reading: BookFile named } found)
        {
            return read;
        }

        var tags = found.Facts?.Tags ?? [];
        var tagged = BookFacts.FromTags(tags, named.MayBeWhole);
        var facts = ReadMetadata(item, problems).Or(tagged).Or(named.Book);
        return found with
        {
            Title = facts.Title!,
            Traits = named.IsPlacedByTags ? PlacedByTags(found.Traits, tags, named) : found.Traits,
            Reading = named with { Book = facts, TaggedChapter = Prose.Line(tags.GetValueOrDefault("title"), 200) },
        };
    }

    protected override IEnumerable<Candidate<BookFile>> Recognize(ScannedFolder folder, string[] below)
    {
        var files = folder.Files.FindAll(file => MediaTypes.IsAudio(file.Name));
        var places = BookFolder.Read(folder.Path, below, files.ConvertAll(file => file.Name));
        var metadata = folder.Files.FindAll(file => file.Name.Equals(BookFacts.MetadataFile, StringComparison.OrdinalIgnoreCase));
        foreach (var (file, place) in files.Zip(places))
        {
            yield return new Candidate<BookFile>(file, place.File.Book.Title!, place.Slot, place.Home, place.File)
            {
                Part = place.Part,
                Parts = place.Home is null ? [] : metadata,
            };
        }
    }

    private static FileTraits PlacedByTags(FileTraits traits, Dictionary<string, string> tags, BookFile file)
    {
        if (BookNames.TidyTitle(tags.GetValueOrDefault("album")) is { } album)
        {
            traits = traits with { Slot = BookFolder.SlotWithAlbum(traits.Slot, file, album) };
        }

        // A tag such as "3/12" gives the track and their number.
        var digits = string.Concat(tags.GetValueOrDefault("track", "").Trim().TakeWhile(char.IsAsciiDigit));
        var hasTrack = int.TryParse(digits, CultureInfo.InvariantCulture, out var track) && track < BookFolder.PartsPerTrack;
        return hasTrack ? traits with { Part = traits.Part + (track * BookFolder.PartsPerTrack) } : traits;
    }

    private static BookFacts ReadMetadata(ScanItem item, ItemProblems problems)
    {
        var place = item.Files.FindIndex(file => file.Name.Equals(BookFacts.MetadataFile, StringComparison.OrdinalIgnoreCase));
        if (place < 0)
        {
            return new BookFacts();
        }

        var metadata = item.Files[place];
        try
        {
            using var file = Disk.OpenRead(item.RealPathOf(metadata));
            return BookFacts.FromMetadata(Disk.Read(file, new byte[Math.Min(metadata.Size, LargestMetadata)]));
        }
        catch (JsonException)
        {
            // Every file of the book reads it, and one report is enough.
            if (item.Files[0] == item.Folder.Files.Find(file => MediaTypes.IsAudio(file.Name)))
            {
                problems.Add(metadata, "It is no valid JSON, so the book is described by its tags and names.");
            }

            return new BookFacts();
        }
    }
}
