using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Dapper;
using Lada.Grains.Platform.Text;
using Npgsql;
using NpgsqlTypes;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>Streams the dumps of one edition into a new schema.</summary>
internal sealed class EditionCopy(NpgsqlConnection database, Site site, string[] kept, ImportProgress progress)
{
    private const int RowsPerReport = 50_000;
    private const int LongestTitle = 1_000;
    private const int LargestBundle = 1 << 16;

    private readonly ArrayBufferWriter<byte> text = new();

    public Site Site => site;

    public string Schema => $"next_{LinkDatabase.SchemaOf(site)}";

    public long Pages { get; private set; }

    public long Links { get; private set; }

    public long Skipped { get; private set; }

    public bool HasRedirects { get; private set; }

    public async Task FillAsync(IEnumerable<DumpFile> dumps, CancellationToken cancel)
    {
        await LinkDatabase.RunAsync(database, "CREATE SCHEMA %I", Schema);
        await LinkDatabase.EnterAsync(database, Schema);

        // A page's links are always read together, so they share a row, as lines of language, tab and title.
        // That is a fraction of the rows and of the index. Titles have spaces, not underscores.
        await database.ExecuteAsync(
            """
            CREATE TABLE pages (
                id integer NOT NULL, namespace integer NOT NULL, is_redirect boolean NOT NULL, title text COLLATE "C" NOT NULL);
            CREATE TABLE links (page integer NOT NULL, targets text NOT NULL);
            CREATE TABLE redirects (page integer NOT NULL, namespace integer NOT NULL, title text COLLATE "C" NOT NULL)
            """);
        foreach (var dump in dumps)
        {
            // Reading blocks, and for minutes, so it gets a thread of its own.
            await Task.Factory.StartNew(() => Copy(dump, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        progress.Report($"Indexing {site.Name}");
        await database.ExecuteAsync(new CommandDefinition(
            """
            CREATE INDEX ON pages (lower(title));
            CREATE INDEX ON links (page);
            CREATE INDEX ON redirects (page);
            ANALYZE pages, links (page), redirects (page)
            """,
            cancellationToken: cancel));
    }

    private void Copy(DumpFile dump, CancellationToken cancel)
    {
        try
        {
            var reader = dump.Reader;
            using var rows = database.BeginBinaryImport(reader.Table switch
            {
                "page" => "COPY pages FROM STDIN (FORMAT BINARY, FREEZE)",
                "langlinks" => "COPY links FROM STDIN (FORMAT BINARY, FREEZE)",
                _ => "COPY redirects FROM STDIN (FORMAT BINARY, FREEZE)",
            });
            Action<DumpReader, Func<bool>, NpgsqlBinaryImporter> copy = reader.Table switch
            {
                "page" => CopyPages,
                "langlinks" => CopyLinks,
                _ => CopyRedirects,
            };
            copy(reader, NextRow, rows);
            if (reader.Rows == 0 && (reader.Table == "page" || !reader.HasFooter))
            {
                throw new InvalidDataException("it has no rows");
            }

            rows.Complete();
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            throw DumpFile.Refusal(dump.Name, failure);
        }

        bool NextRow()
        {
            if (dump.Reader.Rows % RowsPerReport == 0)
            {
                cancel.ThrowIfCancellationRequested();
                progress.Report($"Read {dump.Reader.Rows:N0} rows of {dump.Name}");
            }

            return dump.Reader.NextRow();
        }
    }

    private void CopyPages(DumpReader dump, Func<bool> next, NpgsqlBinaryImporter rows)
    {
        var (id, space, title, isRedirect) =
            (dump.Column("page_id"), dump.Column("page_namespace"), dump.Column("page_title"), dump.Column("page_is_redirect"));
        while (next())
        {
            // The odd namespaces are talk pages, which cannot have interlanguage links.
            if (dump.Number(space) % 2 == 0 && IsSound(dump[title]))
            {
                rows.StartRow();
                rows.Write(dump.Number(id));
                rows.Write(dump.Number(space));
                rows.Write(dump.Number(isRedirect) != 0);
                AddTitle(dump[title]);
                WriteText(rows);
                Pages++;
            }
        }
    }

    private void CopyRedirects(DumpReader dump, Func<bool> next, NpgsqlBinaryImporter rows)
    {
        var (from, space, title) = (dump.Column("rd_from"), dump.Column("rd_namespace"), dump.Column("rd_title"));
        var otherWiki = dump.FindColumn("rd_interwiki");
        HasRedirects = true;
        while (next())
        {
            if ((otherWiki is not { } column || dump[column].IsEmpty || dump[column].SequenceEqual("NULL"u8)) && IsSound(dump[title]))
            {
                rows.StartRow();
                rows.Write(dump.Number(from));
                rows.Write(dump.Number(space));
                AddTitle(dump[title]);
                WriteText(rows);
            }
        }
    }

    private void CopyLinks(DumpReader dump, Func<bool> next, NpgsqlBinaryImporter rows)
    {
        var (from, language, title) = (dump.Column("ll_from"), dump.Column("ll_lang"), dump.Column("ll_title"));
        var wanted = kept.SelectMany(Languages.SpellingsOf).Select(Encoding.UTF8.GetBytes).ToArray();
        var page = 0;
        while (next())
        {
            if (!IsAmong(dump[language], wanted) || !IsSound(dump[language]) || !IsSound(dump[title]))
            {
                continue;
            }

            // Dumps are in the order of pages. If one is not, a page just gets several rows.
            if (dump.Number(from) != page || text.WrittenCount > LargestBundle)
            {
                WriteBundle();
                page = dump.Number(from);
            }

            text.Write(dump[language]);
            text.Write("\t"u8);
            AddTitle(dump[title]);
            text.Write("\n"u8);
            Links++;
        }

        WriteBundle();

        void WriteBundle()
        {
            if (text.WrittenCount > 0)
            {
                rows.StartRow();
                rows.Write(page);
                WriteText(rows);
            }
        }
    }

    private static bool IsAmong(ReadOnlySpan<byte> language, byte[][] wanted)
    {
        foreach (var code in wanted)
        {
            if (language.SequenceEqual(code))
            {
                return true;
            }
        }

        return wanted.Length == 0;
    }

    // MediaWiki cuts a long title at a byte, even within a letter.
    private bool IsSound(ReadOnlySpan<byte> title)
    {
        var isSound = title.Length is > 0 and <= LongestTitle && !title.ContainsAnyInRange((byte)0, (byte)0x1F) && Utf8.IsValid(title);
        Skipped += isSound ? 0 : 1;
        return isSound;
    }

    private void AddTitle(ReadOnlySpan<byte> title)
    {
        title.Replace(text.GetSpan(title.Length), (byte)'_', (byte)' ');
        text.Advance(title.Length);
    }

    private void WriteText(NpgsqlBinaryImporter rows)
    {
        rows.Write(text.WrittenMemory, NpgsqlDbType.Text);
        text.ResetWrittenCount();
    }
}
