using System.IO.Compression;
using System.Text;
using Lada.Grains.Admin.Demo;

namespace Lada.Tests.Features.Wiki;

/// <summary>Writes dumps as mysqldump does, and small books.</summary>
internal static class Dumps
{
    public static string Pages(params (int Id, int Namespace, string Title, bool IsRedirect)[] pages) => Of(
        "page",
        ["page_id", "page_namespace", "page_title", "page_restrictions", "page_is_redirect"],
        pages.Select(page => $"({page.Id},{page.Namespace},{Quote(page.Title.Replace(' ', '_'))},'',{(page.IsRedirect ? 1 : 0)})"));

    public static string Links(params (int From, string Language, string Title)[] links) =>
        Of("langlinks", ["ll_from", "ll_lang", "ll_title"], links.Select(
            link => $"({link.From},{Quote(link.Language)},{Quote(link.Title)})"));

    public static string Redirects(params (int From, string Title)[] redirects) => Of(
        "redirect",
        ["rd_from", "rd_namespace", "rd_title", "rd_interwiki", "rd_fragment"],
        redirects.Select(redirect => $"({redirect.From},0,{Quote(redirect.Title.Replace(' ', '_'))},'',NULL)"));

    public static string Of(string table, string[] columns, IEnumerable<string> rows, string between = ",", int perInsert = 3) =>
        $"""
        /*M!999999\- enable the sandbox mode */
        -- MariaDB dump 10.19
        DROP TABLE IF EXISTS `{table}`;
        CREATE TABLE `{table}` (
        {string.Concat(columns.Select(column => $"  `{column}` decimal(9,2) NOT NULL DEFAULT ',)',\n"))}  PRIMARY KEY (`a`,`b`)
        ) ENGINE=InnoDB COMMENT='a; b';
        /*!40000 ALTER TABLE `{table}` DISABLE KEYS */;
        {string.Concat(rows.Chunk(perInsert).Select(chunk => $"INSERT INTO `{table}` VALUES {string.Join(between, chunk)};\n"))}
        -- Dump completed on 2026-01-01
        """;

    public static string Quote(string text) => "'" + string.Concat(text.Select(letter => letter switch
    {
        '\'' or '"' or '\\' => $"\\{letter}",
        '\0' => "\\0",
        '\n' => "\\n",
        '\r' => "\\r",
        _ => $"{letter}",
    })) + "'";

    public static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    /// <returns>Its path.</returns>
    public static string AddDump(this TestLada lada, string name, string text)
    {
        File.WriteAllBytes(lada.Folder[name], name.EndsWith(".gz", StringComparison.Ordinal) ? Gzip(text) : Encoding.UTF8.GetBytes(text));
        return lada.Folder[name];
    }

    public static byte[] Book(string language, params string[] paths) => paths
        .Aggregate(
            new ZimWriter($"Book of {paths[0]}", language, "For a test", "2026-01-02"),
            (book, path) => book.Add(path, path, $"<html><head><title>{path}</title></head><body><p>This is {path}.</p></body></html>"))
        .ToBytes();

    /// <summary>Set TEST_KIWIX_SERVE to try another version.</summary>
    public static TestLada WithKiwix(this TestLada lada)
    {
        lada.Settings["LADA_KIWIX_SERVE"] = Environment.GetEnvironmentVariable("TEST_KIWIX_SERVE") ?? "kiwix-serve";
        return lada;
    }
}
