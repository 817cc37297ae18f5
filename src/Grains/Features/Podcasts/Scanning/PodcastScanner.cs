using System.Text.Json;
using Dapper;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Podcasts.Scanning;

/// <summary>Reads the recordings below a root, and each podcast's ledger and mirrored pictures.</summary>
internal sealed class PodcastScanner(string root, ArchiveFiles archive)
    : NamedFileScanner<Recording>(
        new LibraryRules(ArchivePath.Name(root), ItemKinds.PodcastEpisode),
        LibraryKinds.Podcasts,
        archive)
{
    // No file can have these names.
    private const string LedgerItem = "/ledger";
    private const string PicturesItem = "/pictures";

    private const int LargestChapters = 4 << 20;
    private const int EntriesPerStatement = 50;

    // The radio has a scanner of its own, and that of the podcasts reads all other libraries of the kind.
    public override IReadOnlyList<string> Roots =>
        [.. base.Roots.Where(one => PodcastFolders.IsRadio(one) == PodcastFolders.IsRadio(root))];

    public override IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        var podcast = PodcastFolders.Of(folder.Path);
        if (folder.Path == $"{podcast}/{ShowNotes.PictureFolder}" && !folder.Files.Exists(file => MediaTypes.IsPlayable(file.Name)))
        {
            return folder.Files is [] ? [] : [new ScanItem(folder, PicturesItem, folder.Files)];
        }

        var ledger = folder.Path == podcast ? folder.Files.FindAll(file => file.Name == Ledger.FileName) : [];
        return ledger is [] ? base.Group(folder) : base.Group(folder).Prepend(new ScanItem(folder, LedgerItem, ledger));
    }

    public override async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel) => item.Name switch
    {
        LedgerItem => ReadLedger(item.Folder),
        PicturesItem => new FoundPictures(ArchivePath.Parent(item.Folder.Path), item.Files.ConvertAll(file => file.Name)),
        _ => await base.ReadAsync(item, problems, cancel),
    };

    public override async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var (ledgers, pictures) = (found.OfType<FoundLedger>().ToList(), found.OfType<FoundPictures>().ToList());
        var unledgered = replaced.Where(key => key.Item == LedgerItem).Select(key => key.Folder).Union(ledgers.Select(one => one.Folder));
        var unpictured = replaced.Where(key => key.Item == PicturesItem).Select(key => ArchivePath.Parent(key.Folder));
        await database.ExecuteAsync(
            """
            DELETE FROM podcasts WHERE folder = ANY(@unledgered);
            DELETE FROM podcast_entries WHERE folder = ANY(@unledgered);
            DELETE FROM podcast_pictures WHERE folder = ANY(@unpictured);
            INSERT INTO podcasts SELECT * FROM json_populate_recordset(NULL::podcasts, @podcasts::json);
            INSERT INTO podcast_pictures SELECT * FROM json_populate_recordset(NULL::podcast_pictures, @pictures::json)
            """,
            new
            {
                unledgered = unledgered.ToArray(),
                unpictured = unpictured.Union(pictures.Select(one => one.Folder)).ToArray(),
                podcasts = Sql.ToJson(ledgers.Select(one =>
                    new { one.Folder, one.Ledger.Sources, one.Ledger.Addresses, Head = Sql.ToJson(one.Ledger.Head) })),
                pictures = Sql.ToJson(pictures),
            });
        foreach (var ledger in ledgers)
        {
            await StoreEntriesAsync(database, ledger);
        }

        await base.StoreAsync(database, replaced, found);

        // A podcast also shows its ledger and its pictures, which are no files of an item.
        string[] folders =
        [
            .. replaced.Select(key => key.Folder),
            .. ledgers.Select(one => one.Folder),
            .. pictures.Select(one => one.Folder),
            .. found.OfType<PictureFile>().Select(picture => ArchivePath.Parent(picture.Path)),
        ];
        await database.ExecuteAsync(ParentRevisions.Raise, new { library = Name, parents = Array.ConvertAll(folders, PodcastFolders.Of) });
    }

    protected override IEnumerable<Candidate<Recording>> Recognize(ScannedFolder folder, string[] below)
    {
        var (byName, podcast) = (folder.Files.ToDictionary(file => file.Name), PodcastFolders.Of(folder.Path));
        foreach (var file in folder.Files.Where(file => MediaTypes.IsPlayable(file.Name)))
        {
            var (stem, extension) = (Path.GetFileNameWithoutExtension(file.Name), Path.GetExtension(file.Name));
            var original = stem.EndsWith(Recording.CopyMark, StringComparison.Ordinal) ? stem[..^Recording.CopyMark.Length] : stem;
            if (original == stem || !byName.ContainsKey(original + extension))
            {
                // A copy whose original has been deleted takes its slot.
                string[] parts = [stem + Recording.CopyMark + extension, stem + Recording.ChaptersEnding];
                var title = Recording.ReadName(original).Title;
                yield return new Candidate<Recording>(file, title, $"{folder.Path}/{original}", podcast, new Recording(""))
                {
                    Parts = [.. parts.Where(byName.ContainsKey).Select(name => byName[name])],
                };
            }
        }
    }

    protected override Task<List<FoundFile>> CollectAsync(NpgsqlConnection database, List<FoundFile> files) =>
        Task.FromResult(files.ConvertAll(file => file with { Traits = file.Traits with { Parent = file.Traits.Home! } }));

    protected override async Task<(Recording Reading, MediaFacts? Facts)> InspectAsync(
        ScanItem item, Recording reading, MediaStart start, ItemProblems problems, CancellationToken cancel)
    {
        var facts = (await base.InspectAsync(item, reading, start, problems, cancel)).Facts;
        var (tags, stem) = (facts?.Tags ?? [], Path.GetFileNameWithoutExtension(item.Files[0].Name));
        var title = Prose.Line(tags.GetValueOrDefault("title"));
        var recording = new Recording(SearchWords.Of(ReleaseNames.Readable(stem), title))
        {
            Title = title,
            Date = Prose.Line(tags.GetValueOrDefault("date"), 40),
            Notes = ShowNotes
                .Clean(Prose.Paragraphs(tags.GetValueOrDefault("description") ?? tags.GetValueOrDefault("comment"), 4_000), null)
                ?.Html,
            Chapters = facts?.Chapters ?? [],
        };
        foreach (var part in item.Files.Skip(1))
        {
            try
            {
                recording = await AddAsync(recording, item, part, stem, cancel);
            }
            catch (Exception failure) when (failure is JsonException or ProgramFailedException)
            {
                problems.Add(part, $"It cannot be read: {failure.Message}");
            }
        }

        return (recording, facts);
    }

    private static FoundLedger? ReadLedger(ScannedFolder folder) =>
        Ledger.Read(folder.RealPath, LedgerPart.WithoutEntries) is { } ledger
            ? new FoundLedger(folder.Path, folder.RealPath, ledger)
            : null;

    // They are read from the file a second time, a few at once, because the notes of a
    // batch of podcasts may not fit in memory.
    private static async Task StoreEntriesAsync(NpgsqlConnection database, FoundLedger ledger)
    {
        var rows = Ledger.StreamEntries(ledger.RealFolder).Select(entry => new
        {
            ledger.Folder,
            entry.Id,
            Entry = Sql.ToJson(entry with { Notes = null, Url = "", Guid = null }),
            Notes = entry.Notes?.Html,
            Words = SearchWords.Of(entry.Title),
        });
        foreach (var some in rows.Chunk(EntriesPerStatement))
        {
            await database.ExecuteAsync(
                """
                INSERT INTO podcast_entries SELECT * FROM json_populate_recordset(NULL::podcast_entries, @entries::json)
                """,
                new { entries = Sql.ToJson(some) });
        }
    }

    private static async Task<Recording> AddAsync(
        Recording recording, ScanItem item, FolderEntry part, string stem, CancellationToken cancel)
    {
        if (part.Name == stem + Recording.ChaptersEnding)
        {
            using var file = Disk.OpenRead(item.RealPathOf(part));
            var chapters = Recording.ReadChapters(Disk.Read(file, new byte[Math.Min(part.Size, LargestChapters)]));
            return chapters is [] ? recording : recording with { Chapters = chapters };
        }

        return MediaTypes.IsPlayable(part.Name) && await MediaHeaders.ReadAsync(item.RealPathOf(part), cancel) is var copy
            ? recording with { Copy = new Audio(item.PathOf(part), part.Size, copy.Duration, copy.Chapters) }
            : recording;
    }

    private sealed record FoundLedger(string Folder, string RealFolder, Ledger Ledger);

    private sealed record FoundPictures(string Folder, List<string> Names);
}
