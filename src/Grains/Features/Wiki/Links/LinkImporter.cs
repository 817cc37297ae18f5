using Dapper;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>Replaces the editions whose dumps it is given. It is one transaction: until it ends, the old links serve.</summary>
internal sealed class LinkImporter(LinkDatabase database) : IImporter
{
    private const double ShareOfReading = 0.9;

    public string Kind => "wikilangs";

    public Lane Lane => Lane.Cpu;

    private string[] Kept { get; init; } = [];

    public IImporter KeepingOnly(IEnumerable<string> languages) => new LinkImporter(database)
    {
        Kept =
        [
            .. languages
                .Select(written => Languages.CodeOf(written) is { } code && Languages.IsKnown(code)
                    ? code
                    : throw new InvalidDataException(
                        $"\"{written}\" is no language of Wikipedia. Give codes such as de, fr or zh-min-nan."))
                .Distinct(),
        ],
    };

    public Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt) => ImportAsync(paths, attempt.Report, attempt.Cancel);

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Action<double, string> report, CancellationToken cancel)
    {
        List<DumpFile> dumps = [];
        try
        {
            foreach (var path in paths.Distinct())
            {
                dumps.Add(DumpFile.Open(path));
            }

            var editions = dumps.GroupBy(dump => dump.Site).ToList();
            editions.ForEach(RequireWholeSet);
            return await ReplaceAsync(editions, new ImportProgress(dumps, ShareOfReading, report), cancel);
        }
        catch (NpgsqlException failure) when (!cancel.IsCancellationRequested)
        {
            var reason = (failure as PostgresException)?.MessageText ?? failure.Message;
            throw new InvalidDataException($"The database has not taken the links: {reason}. They stay as they were.");
        }
        finally
        {
            dumps.ForEach(dump => dump.Dispose());
        }
    }

    private static void RequireWholeSet(IGrouping<Site, DumpFile> edition)
    {
        var tables = edition.ToLookup(dump => dump.Reader.Table);
        if (tables.FirstOrDefault(table => table.Count() > 1) is { } twice)
        {
            throw new InvalidDataException(
                $"{string.Join(" and ", twice.Select(dump => dump.Name))} hold the same table. Give one of them.");
        }

        if (Array.Find(["page", "langlinks"], table => !tables.Contains(table)) is { } lacking)
        {
            throw new InvalidDataException(
                $"{edition.First().Name} needs {edition.Key.Name}-DATE-{lacking}.sql.gz beside it: give both dumps to one import.");
        }
    }

    private async Task<string> ReplaceAsync(List<IGrouping<Site, DumpFile>> editions, ImportProgress progress, CancellationToken cancel)
    {
        await using var turn = await database.LockAsync(cancel);
        var connection = turn.Connection;
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        List<EditionCopy> copies = [];
        foreach (var edition in editions)
        {
            copies.Add(new EditionCopy(connection, edition.Key, Kept, progress));
            await copies[^1].FillAsync(edition, cancel);
        }

        // Last of all, as look-ups wait from here on.
        foreach (var copy in copies)
        {
            await LinkDatabase.DropAsync(connection, copy.Site);
            await LinkDatabase.RunAsync(connection, "ALTER SCHEMA %I RENAME TO %I", copy.Schema, LinkDatabase.SchemaOf(copy.Site));
            await connection.ExecuteAsync(
                "INSERT INTO wikilangs.sites VALUES (@Language, @IsWiktionary, @Format, @Pages, @Links, @HasRedirects, @Kept, now())",
                new { copy.Site.Language, copy.Site.IsWiktionary, LinkDatabase.Format, copy.Pages, copy.Links, copy.HasRedirects, Kept });
        }

        await transaction.CommitAsync(cancel);
        var skipped = copies.Sum(copy => copy.Skipped);
        return "Imported "
            + string.Join(
                "; ", copies.Select(copy => $"{copy.Site.Name}: {Prose.Count(copy.Pages, "page")}, {Prose.Count(copy.Links, "link")}"))
            + (skipped == 0 ? "" : $"; skipped {Prose.Count(skipped, "row")} with an empty or broken title");
    }
}

/// <summary>How far an import is, by the bytes of its files.</summary>
internal sealed class ImportProgress(List<DumpFile> dumps, double share, Action<double, string> report)
{
    public void Report(string summary) => report(share * dumps.Sum(dump => dump.Position) / dumps.Sum(dump => dump.Size), summary);
}
