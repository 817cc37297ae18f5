using Dapper;
using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Features.Apod;

/// <summary>Reads each apYYMMDD.html, whether Lada or another tool has fetched it.</summary>
internal sealed class DayScanner : IScanner
{
    public string Name => "apod";

    public int Version => 1;

    public IReadOnlyList<string> Roots => [Days.Root];

    public IEnumerable<ScanItem> Group(ScannedFolder folder) =>
        folder.Files.Where(file => Days.OfPage(file.Name) is not null).Select(file => new ScanItem(folder, file.Name, [file]));

    public Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        var file = item.Files[0];
        try
        {
            using var handle = Disk.OpenRead(item.RealPathOf(file));
            using var document = file.Size <= ClassicMarkup.Largest
                ? ClassicMarkup.Parse(Disk.Read(handle, new byte[file.Size]))
                : throw new InvalidDataException("It is too large to be a day's page.");
            return Task.FromResult<object?>(
                new Found(item.Key, ClassicPage.Read(document, Days.OfPage(file.Name)!.Value, item.Folder.Path)));
        }
        catch (InvalidDataException fault)
        {
            problems.Add(file, $"{fault.Message} Remove it, and a full sync fetches the day again.");
            return Task.FromResult<object?>(null);
        }
    }

    public Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var rows = found.Cast<Found>().Select(page => new
        {
            page.Key.Folder,
            page.Key.Item,
            Day = page.Day.Date,
            Card = Sql.ToJson(page.Day.Card()),
            Needs = Sql.ToJson(page.Day.Needs()),
            Content = Sql.ToJson(page.Day),
            Words = SearchWords.Of(
                page.Day.Title, string.Concat(page.Day.Credit.Append(new Run(" ")).Concat(page.Day.Explanation).Select(run => run.Text))),
        });
        return database.ExecuteAsync(
            """
            DELETE FROM apod_pages WHERE (folder, item) IN (SELECT * FROM unnest(@folders, @items));
            INSERT INTO apod_pages SELECT * FROM json_populate_recordset(NULL::apod_pages, @rows::json)
            ON CONFLICT (folder, item) DO NOTHING
            """,
            new
            {
                folders = replaced.Select(key => key.Folder).ToArray(),
                items = replaced.Select(key => key.Item).ToArray(),
                rows = Sql.ToJson(rows),
            });
    }

    public Task FinishAsync(NpgsqlConnection database, int changedItems) => Task.CompletedTask;

    private sealed record Found(ItemKey Key, Day Day);
}
