using System.Globalization;
using System.Text.RegularExpressions;
using Dapper;
using Lada.Grains.Library.Artwork;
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
using SkiaSharp;

namespace Lada.Grains.Features.Photos;

internal sealed partial class PhotoScanner(ArchiveFiles archive) : IScanner
{
    private static readonly LibraryRules Rules = new("photos", ItemKinds.Photo) { HasIdsOfPaths = true };

    public string Name => Rules.Name;

    public int Version => 3;

    public IReadOnlyList<string> Roots => archive.Layout.RootsOf(LibraryKinds.Photos);

    public IEnumerable<ScanItem> Group(ScannedFolder folder) => folder.Files
        .Where(file => MediaTypes.IsVideo(file.Name) || MediaTypes.IsPicture(file.Name) || OtherPicture().IsMatch(file.Name))
        .Select(file => new ScanItem(folder, file.Name, [file]));

    public async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        var file = item.Files[0];
        var realPath = item.RealPathOf(file);
        var title = FileNames.Display(file.Name);
        var photo = new Photo
        {
            Folder = item.Folder.Path,
            Name = file.Name,
            Size = file.Size,
            Taken = PhotoDates.FromName(file.Name) ?? OnTheWall(file.Modified),
            Rank = Folding.SortKey(title),
        };
        try
        {
            var facts = MediaTypes.IsVideo(file.Name) ? await MediaHeaders.ReadAsync(realPath, cancel) : null;
            photo = facts is null ? ReadPicture(photo, realPath) : ReadVideo(photo, facts);
            var traits = FileTraits.Read(item, file, MediaStart.Read(realPath, file.Size)) with
            {
                Duration = photo.Duration ?? 0,
                Parent = photo.Folder,
                Slot = file.Name,
            };
            var hasDate = photo.IsDated || PhotoDates.FromName(file.Name) is not null;
            return new FoundPhoto(
                new FoundFile(item.Key, traits, title, facts) { Width = photo.Width, Height = photo.Height },
                hasDate ? photo : AsUndated(photo));
        }
        catch (Exception failure) when (failure is InvalidDataException or ProgramFailedException)
        {
            problems.Add(file, file.Size == 0 ? "It is empty." : failure.Message);
            return null;
        }
    }

    public async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var finds = found.Cast<FoundPhoto>().ToList();
        var stored = await new LibraryStore(database, Rules, archive).ReplaceAsync(replaced, finds.ConvertAll(find => find.File));
        await database.ExecuteAsync(
            """
            DELETE FROM photos WHERE id = ANY (@Changed);
            INSERT INTO photos SELECT * FROM json_populate_recordset(NULL::photos, @rows::json)
            """,
            new { stored.Changed, rows = Sql.ToJson(finds.Zip(stored.Ids, (find, id) => find.WithId(id))) });
    }

    public async Task FinishAsync(NpgsqlConnection database, int changedItems)
    {
        await new LibraryStore(database, Rules, archive).FinishAsync(changedItems);
        if (changedItems >= 1_000)
        {
            await database.ExecuteAsync("VACUUM ANALYZE photos");
        }
    }

    private static DateTime OnTheWall(DateTime utc) => DateTime.SpecifyKind(utc.ToLocalTime(), DateTimeKind.Unspecified);

    // A file's time mostly says when it was copied, so only its day counts.
    // Within a day, each folder's photos go by name.
    private static Photo AsUndated(Photo photo) => photo with
    {
        HasOnlyFileTime = true,
        Taken = photo.Taken.Date,
        Rank = $"{Digest.Of(photo.Folder)} {photo.Rank}",
    };

    private static Photo ReadPicture(Photo photo, string path)
    {
        using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        var isHeif = Heif.Is(file.SafeFileHandle);
        photo = Exif.AddTo(photo, file, isHeif);
        if (isHeif)
        {
            return photo;
        }

        // Editors leave the camera's size in the EXIF fields.
        file.Position = 0;
        using var codec = SKCodec.Create(file) ?? throw new InvalidDataException("It is no picture, or its beginning is damaged.");
        var (size, isTurned) = (codec.Info, codec.EncodedOrigin >= SKEncodedOrigin.LeftTop);
        return photo with { Width = isTurned ? size.Height : size.Width, Height = isTurned ? size.Width : size.Height };
    }

    private static Photo ReadVideo(Photo photo, MediaFacts facts)
    {
        // Apple writes the local time. The common field is in UTC, and at its zero where no clock was known.
        var local = Tag("com.apple.quicktime.creationdate");
        var utc = PhotoDates.FromTag(Tag("creation_time")) is { Year: > 1970 } moment ? OnTheWall(moment) : (DateTime?)null;
        var taken = PhotoDates.FromTag(local) ?? (PhotoDates.FromName(photo.Name) is { TimeOfDay.Ticks: > 0 } named ? named : utc);
        var place = Position().Match(Tag("com.apple.quicktime.location.ISO6709") ?? Tag("location") ?? "");
        return photo.At(Degrees(1), Degrees(2)) with
        {
            Taken = taken ?? photo.Taken,
            IsDated = taken is not null,
            UtcOffset = PhotoDates.OffsetOf(local),
            Model = Prose.Line(Tag("com.apple.quicktime.model"), 100),
            Width = facts.IsTurned ? facts.Height : facts.Width,
            Height = facts.IsTurned ? facts.Width : facts.Height,
            Duration = facts.Duration,
        };

        string? Tag(string name) => facts.Tags.GetValueOrDefault(name);

        double? Degrees(int group) =>
            double.TryParse(place.Groups[group].Value, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    [GeneratedRegex(@"\.(heic|heif|hif|avif|gif|bmp|jpe|jfif)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherPicture();

    [GeneratedRegex(@"^([+-][0-9.]+)([+-][0-9.]+)")]
    private static partial Regex Position();

    private sealed record FoundPhoto(FoundFile File, Photo Photo)
    {
        // The stamp has no path in it, so that a moved photo keeps its cached copies.
        public Photo WithId(string id) => Photo with
        {
            Id = id,
            Stamp = Digest.Of($"{id} {File.Traits.Size} {File.Traits.ModifiedTicks}"),
            Rank = $"{Photo.Rank} {id}",
        };
    }
}
