using System.Text;
using CsCheck;
using Lada.Grains.Features.Wiki.Links;

namespace Lada.Tests.Features.Wiki;

[Fast]
public class DumpReaderTests
{
    private static readonly Gen<string> Value = Gen.Frequency(
        (3, Properties.AwkwardText.Select(text => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)))),
        (1, Properties.OneOf("),(", "');\n", "\\", "\\'", "''", "-- Dump completed", "/*", "NULL", "`")));

    private static readonly Gen<(string[][] Rows, string Dump)> Dump =
        from rows in Value.Array[3].Array[1, 12]
        from between in Properties.OneOf(",", ",\n", " ,\r\n  ")
        from perInsert in Gen.Int[1, 20]
        select (rows, Dumps.Of(
            "t", ["a", "b", "c"], rows.Select(row => $"({string.Join(',', row.Select(Dumps.Quote))})"), between, perInsert));

    [Fact]
    public void What_is_dumped_is_read_back_however_the_stream_is_cut_into_reads() =>
        Gen.Select(Dump, Gen.Int[1, 40]).HoldsFor(made =>
            Assert.Equal(made.Item1.Rows, Read(new Trickle(Encoding.UTF8.GetBytes(made.Item1.Dump), made.Item2))));

    [Fact]
    public void A_dump_that_is_cut_anywhere_before_its_last_line_is_refused() => Dump.HoldsFor(
        made =>
        {
            var bytes = Encoding.UTF8.GetBytes(made.Dump);
            for (var length = 0; length <= bytes.AsSpan().LastIndexOf("-- Dump completed"u8); length++)
            {
                Assert.Throws<InvalidDataException>(() => Read(new MemoryStream(bytes, 0, length)));
            }
        },
        count: 4);

    [Fact]
    public void Damaged_bytes_give_rows_or_a_refusal_and_nothing_else()
    {
        var (read, refused) = (0, 0);
        var damage = Gen.Select(
            Gen.Int[0, int.MaxValue], Gen.Frequency((3, Gen.Char["(),;'`\\/*-\n\" _"].Select(sign => (byte)sign)), (1, Gen.Byte)));
        Gen.Select(Dump, damage.Array[1, 6]).HoldsFor(
            made =>
            {
                var bytes = Encoding.UTF8.GetBytes(made.Item1.Dump);
                Array.ForEach(made.Item2, change => bytes[change.Item1 % bytes.Length] = change.Item2);
                try
                {
                    read += Read(new MemoryStream(bytes)).Count > 0 ? 1 : 0;
                }
                catch (InvalidDataException)
                {
                    refused++;
                }
            },
            count: 2_000);
        Assert.All([read, refused], count => Assert.InRange(count, 100, 1_900));
    }

    [Theory]
    [InlineData("\uFEFFcreate table if not exists t (a int, b text); insert ignore into t values (-1,'it''s')  ;")]
    [InlineData("CREATE TABLE `t` (`a` int, `b` text);\r\nLOCK TABLES `t` WRITE;\r\nREPLACE INTO `t` (`a`, `b`) VALUES(-1, _binary 'it\\'s');\r\nUNLOCK TABLES;")]
    public void Other_options_of_mysqldump_read_alike(string dump) =>
        Assert.Equal([["-1", "it's"]], Read(new MemoryStream(Encoding.UTF8.GetBytes(dump)), columns: 2));

    [Theory]
    [InlineData("<mediawiki>", "no SQL dump")]
    [InlineData("CREATE TABLE t (a int, b int, c int); INSERT INTO t VALUES (1,2);", "after row 0: it has \");\" where \",\" belongs")]
    [InlineData("CREATE TABLE t (a int, b int, c int); INSERT INTO t (b, a, c) VALUES (1,2,3);", "the column a")]
    [InlineData("CREATE TABLE t (a int, b int, c int); CREATE TABLE u (a int);", "more than one table")]
    [InlineData("CREATE TABLE t (a int, b int, c int); INSERT INTO t VALUES (1,2,'LONG');", "more than 64 KiB")]
    public void A_fault_is_named(string dump, string cause)
    {
        var bytes = Encoding.UTF8.GetBytes(dump.Replace("LONG", new string('x', 70_000), StringComparison.Ordinal));
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(new MemoryStream(bytes))).Message);
    }

    [Theory]
    [InlineData("loginwiki-20240901-page.sql", "page_title", 14, "Main_Page")]
    [InlineData("rmwiki-20240301-page.sql.gz", "page_title", 7, "Zürich")]
    [InlineData("invented-rmwiki-langlinks.sql", "ll_title", 8, "L'été (chanson),(bis); fin")]
    [InlineData("aawiki-20260101-pagelinks.sql.gz", "pl_target_id", 637, "233")]
    public void Real_dumps_are_read(string name, string column, int rows, string value)
    {
        using var file = File.OpenRead(Path.Join(Checkout.SharedData("mediawiki"), name));
        var reader = new DumpReader(name.EndsWith(".gz", StringComparison.Ordinal)
            ? new System.IO.Compression.GZipStream(file, System.IO.Compression.CompressionMode.Decompress)
            : file);
        List<string> values = [];
        while (reader.NextRow())
        {
            values.Add(Encoding.UTF8.GetString(reader[reader.Column(column)]));
        }

        Assert.Equal(rows, values.Count);
        Assert.Contains(value, values);
    }

    [Fact]
    public void The_real_dump_with_old_columns_is_read_up_to_its_cut_and_then_refused()
    {
        using var file = File.OpenRead(Path.Join(Checkout.SharedData("mediawiki"), "2014-oldcolumns-page-cut.sql"));
        var reader = new DumpReader(file);
        Assert.True(reader.NextRow());
        Assert.Equal((10, 1), (reader.Number(reader.Column("page_id")), reader.Number(reader.Column("page_is_redirect"))));
        var refusal = Assert.Throws<InvalidDataException>(() => Enumerable.Range(0, 99).All(_ => reader.NextRow()));
        Assert.Contains("cut short after row", refusal.Message);
    }

    [Theory]
    [InlineData("enwiki-latest-page.sql.gz", "en.wikipedia.org")]
    [InlineData("zh_min_nanwiktionary-20260101-langlinks.sql.gz", "zh-min-nan.wiktionary.org")]
    [InlineData("be_x_oldwiki-20260101-page (1).sql", "be-tarask.wikipedia.org")]
    [InlineData("invented-SimpleWiki-langlinks.sql", "simple.wikipedia.org")]
    [InlineData("enwikibooks-20260101-page.sql.gz", null)]
    [InlineData("page.sql", null)]
    public void The_name_of_a_dump_gives_its_edition(string name, string? host) => Assert.Equal(host, DumpFile.SiteOf(name)?.Host);

    private static List<string[]> Read(Stream dump, int columns = 3)
    {
        var reader = new DumpReader(dump);
        var places = "abc"[..columns].Select(name => reader.Column($"{name}")).ToList();
        List<string[]> rows = [];
        while (reader.NextRow())
        {
            rows.Add([.. places.Select(column => Encoding.UTF8.GetString(reader[column]))]);
        }

        return rows;
    }

    private sealed class Trickle(byte[] bytes, int most) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(buffer.Length, most)]);
    }
}
