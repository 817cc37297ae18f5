using System.IO.Compression;
using Lada.Grains.Admin.Demo;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Lada's import of MediaWiki's dumps against psql's of the same rows, into the same PostgreSQL; then look-ups.</summary>
internal static class LinkBenchmark
{
    private const int Links = 10_000_000;
    private const int Pages = 2_000_000;
    private const int Rounds = 3;
    private const int Asked = 2_000;

    private static readonly string[] Codes =
    [
        "ar", "ca", "ceb", "cs", "da", "de", "eo", "es", "fa", "fi", "fr", "he", "hu", "id", "it", "ja", "ko", "nl", "no", "pl", "pt", "ro",
        "ru", "simple", "sk", "sr", "sv", "tr", "uk", "vi", "zh", "zh-min-nan",
    ];

    private static readonly string[] Syllables =
        ["ka", "lo", "mer", "sti", "an", "ve", "rül", "do", "né", "th", "ря", "o'", "ba", "in", "gu"];

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        string[] dumps = [work["enwiki-20260101-page.sql.gz"], work["enwiki-20260101-langlinks.sql.gz"]];
        var titles = Write(work, dumps);
        await Shell.RunAsync("sync", "-f", work.Path);
        await using var lada = await Subject.StartAsync(work["data"], work["archive"]);
        await lada.Admin.ScanAsync();
        var (ladaBefore, postgresBefore) = (lada.Megabytes, lada.PostgresMegabytes);

        List<double> psql = [], import = [], postgres = [];
        for (var round = 0; round < Rounds; round++)
        {
            var importing = Report.SecondsAsync(() => ImportAsync(lada, dumps));
            while (round == 0 && await Task.WhenAny(importing, Task.Delay(250)) != importing)
            {
                postgres.Add(lada.PostgresMegabytes);
            }

            import.Add(await importing);
            psql.Add(await Report.SecondsAsync(() => lada.PsqlAsync(
                "CREATE UNLOGGED TABLE pages (id int, namespace int, title text COLLATE \"C\", is_redirect boolean)",
                "CREATE UNLOGGED TABLE links (page int, language text, title text)",
                $"\\copy pages FROM '{work["pages.tsv"]}'",
                $"\\copy links FROM '{work["links.tsv"]}'",
                "CREATE INDEX ON pages (title)",
                "CREATE INDEX ON links (page)")));
            await lada.PsqlAsync("DROP TABLE pages, links");
        }

        var (ratio, more) = (Report.Median(import) / Report.Median(psql), lada.PeakMegabytes - ladaBefore);
        report.Add(
            "Import of 10 million interlanguage links and 2 million pages",
            $"{ratio:0.0}x the time of `\\copy` and indexes ({Report.Median(import):0.0} s against {Report.Median(psql):0.0} s)",
            "2x",
            ratio <= 2);
        report.Add("Lada's memory (RSS) during it", $"{more:0} MB more", "200 MB", more < 200);
        Report.Note("PostgreSQL's memory (PSS) during it, its cache of pages included", $"{postgres.Max() - postgresBefore:0} MB more");

        var page = await TimeAsync(lada, titles.Select(title => $"/wikilangs.php?title={Uri.EscapeDataString(title)}"));
        report.Add("A look-up in them, as a whole page, with three books to check", page.Text, "5 ms", page.P99 < 5);
        var hints = await TimeAsync(lada, titles.Select(title => $"/api/wikilangs/suggestions?title={Uri.EscapeDataString(title[..4])}"));
        Report.Note("Suggestions for four letters", hints.Text);
    }

    private static async Task ImportAsync(Subject lada, string[] dumps)
    {
        var task = await lada.Admin.ImportAsync("wikilangs", dumps);
        if (task.GetProperty("summary").GetString() != $"Imported enwiki: {Pages:N0} pages, {Links:N0} links")
        {
            throw new InvalidOperationException($"The import failed: {task}");
        }
    }

    // The first half warms up.
    private static async Task<(double P99, string Text)> TimeAsync(Subject lada, IEnumerable<string> addresses)
    {
        List<double> times = [];
        foreach (var address in addresses)
        {
            times.Add(1_000 * await Report.SecondsAsync(() => lada.Admin.GetByteArrayAsync(address)));
        }

        var sorted = times.Skip(times.Count / 2).Order().ToList();
        var slow = sorted[sorted.Count * 99 / 100];
        return (slow, $"p99 {slow:0.0} ms, median {Report.Median(sorted):0.0} ms");
    }

    /// <returns>Some titles that have links, in no order.</returns>
    private static string[] Write(TempFolder work, string[] dumps)
    {
        using StreamWriter pageDump = Packed(dumps[0]), linkDump = Packed(dumps[1]);
        using StreamWriter pageRows = new(work["pages.tsv"]), linkRows = new(work["links.tsv"]);
        pageDump.Write(
            "CREATE TABLE `page` (`page_id` int, `page_namespace` int, `page_title` varbinary(255), `page_is_redirect` int, "
            + "`page_is_new` int, `page_random` double, `page_touched` binary(14), `page_links_updated` binary(14), `page_latest` int, `page_len` int, "
            + "`page_content_model` varbinary(32), `page_lang` varbinary(35))");
        linkDump.Write("CREATE TABLE `langlinks` (`ll_from` int, `ll_lang` varbinary(35), `ll_title` varbinary(255))");
        var books = Codes.Where(code => code is "de" or "fr" or "sk")
            .ToDictionary(code => code, code => new ZimWriter(code, code, code, "2026-01-01"));
        var (random, links, asked) = (new Random(1), 0, new List<string>());
        for (var id = 1; id <= Pages; id++)
        {
            var title = Title(id);
            pageRows.Write($"{id}\t0\t{title}\tf\n");
            pageDump.Write($"{Between(id - 1, "page")}({id},0,'{Escape(title.Replace(' ', '_'))}',0,0,{random.NextDouble():0.############},"
                + $"'20260101000000','20260101000000',{random.Next()},{random.Next(90_000)},'wikitext',NULL)");

            // A third of the pages have links, up to one for each language.
            var count = Math.Min(id % 3 == 0 ? 1 + random.Next(Codes.Length) : 0, Links - links);
            var isAsked = count > 0 && id % 300 == 0 && asked.Count < Asked * 2;
            random.Shuffle(Codes);
            foreach (var code in Codes.Take(count).Order(StringComparer.Ordinal))
            {
                var target = Title(id);
                linkRows.Write($"{id}\t{code}\t{target}\n");
                linkDump.Write($"{Between(links++, "langlinks")}({id},'{code}','{Escape(target)}')");
                _ = isAsked ? books.GetValueOrDefault(code)?.Add(target.Replace(' ', '_'), target, "<p>An article.</p>") : null;
            }

            asked.AddRange(isAsked ? [title] : []);
        }

        pageDump.Write(";\n");
        linkDump.Write(";\n");
        Directory.CreateDirectory(work["archive/wikis"]);
        books.ToList().ForEach(book => File.WriteAllBytes(work[$"archive/wikis/wikipedia_{book.Key}_all.zim"], book.Value.ToBytes()));
        return [.. asked.OrderBy(_ => random.Next())];

        string Title(int id) => $"{(char)('A' + random.Next(26))}{Word()} {Word()} {id}";

        string Word() => string.Concat(random.GetItems(Syllables, 2 + random.Next(2)));

        static string Escape(string title) => title.Replace("'", "\\'", StringComparison.Ordinal);

        static string Between(int row, string table) => row % 20_000 == 0 ? $";\nINSERT INTO `{table}` VALUES " : ",";

        static StreamWriter Packed(string path) => new(new GZipStream(File.Create(path), CompressionLevel.Optimal), bufferSize: 1 << 16);
    }
}
