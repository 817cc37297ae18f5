using Dapper;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Photos;

internal sealed class PhotoScanner(ArchiveFiles archive) : IScanner
{
    private const int LargestSidecar = 16 << 20;

    // A Live Photo lasts about three seconds. A longer video of the same name is one by itself.
    private const double LongestMotion = 6;

    // The files of one photo share a slot, which makes them one item.
    private static readonly LibraryRules Rules =
        new("photos", ItemKinds.Photo, VersionRule.Always) { HasIdsOfPaths = true };

    public string Name => Rules.Name;

    public int Version => 4;

    public IReadOnlyList<string> Roots => archive.Layout.RootsOf(LibraryKinds.Photos);

    public IEnumerable<ScanItem> Group(ScannedFolder folder) => PhotoFiles.Group(folder);

    public async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        var members = (List<PhotoFile>)item.Clue!;
        var sidecars = members
            .SelectMany(member => new[] { member.Xmp, member.Takeout })
            .OfType<FolderEntry>()
            .Distinct()
            .ToDictionary(file => file.Name, file => ReadSidecar(item, file, problems));
        var found = new List<FoundPhoto>();
        foreach (var member in members)
        {
            try
            {
                found.Add(await ReadAsync(item, member.Media, FactsOf(member.Xmp), FactsOf(member.Takeout), cancel));
            }
            catch (Exception failure) when (failure is InvalidDataException or ProgramFailedException)
            {
                problems.Add(member.Media, member.Media.Size == 0 ? "It is empty." : failure.Message);
            }
        }

        return found is [var first, _, ..] && first.Photo.Name == item.Name ? Combine(found) : found;

        SidecarFacts FactsOf(FolderEntry? file) => file is { } sidecar ? sidecars[sidecar.Name] : new SidecarFacts();
    }

    public async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var finds = found.Cast<List<FoundPhoto>>().SelectMany(photos => photos).ToList();
        var stored = await new LibraryStore(database, Rules, archive).ReplaceAsync(replaced, finds.ConvertAll(find => find.File));
        var placed = finds.Zip(stored.Ids, (find, id) => (Find: find, Id: id)).ToList();
        var corrections = await CorrectionTable.OfFilesAsync(database, stored.Ids);
        var photos = placed
            .Where(file => !file.Find.IsPart)
            .Select(file => file.Find.WithId(file.Id))
            .Select(photo => PhotoTimes.Corrected(photo, corrections.GetValueOrDefault(photo.Id)));

        // Of two items that become one, the older keeps its id. That must be the picture.
        await database.ExecuteAsync(
            """
            DELETE FROM photos WHERE id = ANY (@Changed);
            INSERT INTO photos SELECT * FROM json_populate_recordset(NULL::photos, @rows::json);
            UPDATE files SET joined_at = clock_timestamp() WHERE id = ANY (@parts) AND id = item_id
            """,
            new
            {
                stored.Changed,
                rows = Sql.ToJson(photos),
                parts = placed.Where(file => file.Find.IsPart).Select(file => file.Id).ToArray(),
            });
    }

    public async Task FinishAsync(NpgsqlConnection database, int changedItems)
    {
        await new LibraryStore(database, Rules, archive).FinishAsync(changedItems);
        await PhotoZones.BorrowFromNeighboursAsync(database);
        if (changedItems >= 1_000)
        {
            await database.ExecuteAsync("VACUUM ANALYZE photos");
        }
    }

    private static async Task<FoundPhoto> ReadAsync(
        ScanItem item, FolderEntry file, SidecarFacts xmp, SidecarFacts takeout, CancellationToken cancel)
    {
        var realPath = item.RealPathOf(file);
        var title = FileNames.Display(file.Name);
        var photo = new Photo { Folder = item.Folder.Path, Name = file.Name, Size = file.Size };
        var facts = MediaTypes.IsVideo(file.Name) ? await MediaHeaders.ReadAsync(realPath, cancel) : null;
        photo = facts is null ? PhotoReader.ReadPicture(photo, realPath) : PhotoReader.ReadVideo(photo, facts);
        photo = photo.At(takeout.Latitude, takeout.Longitude).At(xmp.Latitude, xmp.Longitude);
        photo = PhotoTimes.Settle(photo, xmp, takeout, item.Folder.Below, file.Modified);

        // Within a day, each folder's undated photos go by name.
        var rank = Folding.SortKey(title);
        photo = photo with
        {
            Description = xmp.Description ?? takeout.Description,
            Rank = photo.HasOnlyFileTime ? $"{Digest.Of(photo.Folder)} {rank}" : rank,
        };
        var traits = FileTraits.Read(item, file, MediaStart.Read(realPath, file.Size)) with
        {
            Duration = photo.Duration ?? 0,
            Parent = photo.Folder,
            Slot = file.Name,
        };
        return new FoundPhoto(
            new FoundFile(item.Key, traits, title, facts) { Width = photo.Width, Height = photo.Height }, photo);
    }

    private static SidecarFacts ReadSidecar(ScanItem item, FolderEntry file, ItemProblems problems)
    {
        try
        {
            if (file.Size > LargestSidecar)
            {
                throw new InvalidDataException("It is too large.");
            }

            using var handle = Disk.OpenRead(item.RealPathOf(file));
            var bytes = Disk.Read(handle, new byte[file.Size]);
            var isXmp = file.Name.EndsWith(".xmp", StringComparison.OrdinalIgnoreCase);
            return isXmp ? SidecarFacts.FromXmp(bytes) : SidecarFacts.FromTakeout(bytes);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            problems.Add(
                file, $"The photo is shown without what this file says. {failure.Message}", failure is IOException);
            return new SidecarFacts();
        }
    }

    /// <param name="found">A picture, and then the RAW file and the video of its name.</param>
    private static List<FoundPhoto> Combine(List<FoundPhoto> found)
    {
        var picture = found[0];
        var parts = found[1..].FindAll(other => IsPartOf(picture.Photo, other.Photo));
        var photo = picture.Photo with
        {
            Motion = parts.Find(part => part.Photo.IsVideo)?.Photo.Name,
            Raw = parts.Find(part => PictureTypes.IsRaw(part.Photo.Name))?.Photo.Name,
        };

        // An item takes its title and length from its largest file, and that must not be a part.
        var asParts = parts.Select(part => part with
        {
            IsPart = true,
            File = part.File with
            {
                Traits = part.File.Traits with { Slot = picture.File.Traits.Slot },
                Width = 0,
                Height = 0,
            },
        });
        var height = parts is [] ? photo.Height : Math.Max(1, photo.Height);
        var main = new FoundPhoto(picture.File with { Height = height }, photo);
        return [main, .. asParts, .. found[1..].Except(parts)];
    }

    // A camera's counter starts again, so two files of one name can be years apart.
    private static bool IsPartOf(Photo picture, Photo other)
    {
        var areApart = picture.IsDated
            && other.IsDated
            && (picture.Taken - other.Taken).Duration() > TimeSpan.FromDays(1);
        return !areApart && other.Duration is null or <= LongestMotion;
    }

    private sealed record FoundPhoto(FoundFile File, Photo Photo)
    {
        /// <summary>It belongs to another photo, and is not listed by itself.</summary>
        public bool IsPart { get; init; }

        // The stamp has no path in it, so that a moved photo keeps its cached copies.
        public Photo WithId(string id) => Photo with
        {
            Id = id,
            Stamp = Digest.Of($"{id} {File.Traits.Size} {File.Traits.ModifiedTicks}"),
            Rank = $"{Photo.Rank} {id}",
        };
    }
}
