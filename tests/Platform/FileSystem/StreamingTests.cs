using System.Buffers;
using System.Text;
using System.Text.Json;
using CsCheck;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Playback;

namespace Lada.Tests.Platform.FileSystem;

/// <summary>Large files are read in pieces, and give what small ones would.</summary>
[Fast]
public sealed class StreamingTests : IAsyncDisposable
{
    private static readonly string Padding = new('x', 1_100_000);

    private readonly TempFolder folder = new();

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Fact]
    public void Json_is_split_into_its_values_wherever_the_buffer_ends() =>
        Gen.Select(Properties.AwkwardText.List[0, 5], Gen.Int[0, 200]).HoldsFor(sample =>
        {
            var (texts, beforeEnd) = sample;
            var values = texts.ConvertAll(
                text => JsonSerializer.Serialize(new { text, list = new object[] { 1.5, text } }));
            var json = SplitterOf($"{new string(' ', 65_536 - beforeEnd)}[{string.Join(", /* ] */", values)}]");
            var found = new List<string>();
            Assert.True(json.TryEnterArray());
            while (json.NextItem())
            {
                var copy = new ArrayBufferWriter<byte>();
                Assert.True(json.TryCopyValue(copy, 10_000));
                found.Add(Encoding.UTF8.GetString(copy.WrittenSpan));
            }

            Assert.Equal(values, found);
            Assert.True(json.IsAtEnd);
        },
        count: 200);

    [Fact]
    public void A_string_is_cut_between_two_characters() => Gen.Int[1, 30].HoldsFor(longest =>
    {
        var copy = new ArrayBufferWriter<byte>();
        SplitterOf("\"é\\\"日\\u00e9😀\\\\ the end\"").CopyStringStart(copy, longest);
        Assert.StartsWith(
            JsonElement.Parse(copy.WrittenSpan).GetString()!, "é\"日é😀\\ the end", StringComparison.Ordinal);
    });

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_large_info_json_is_read_without_holding_it(string encoding)
    {
        var json =
            $$"""{"id": "x", "fps": NaN, "comments": [{"text": "]{{Padding}}"}], "duration": NaN, "title": "Café",}""";
        File.WriteAllText(folder["info.json"], json, Encoding.GetEncoding(encoding));
        Assert.Equal("Café", InfoJson.Read(folder["info.json"]).ToVideo().Title);
        Assert.InRange(AllocatedBy(() => InfoJson.Read(folder["info.json"])), 0, Padding.Length / 4);
    }

    [Fact]
    public async Task Of_a_large_playlist_only_the_ids_are_held()
    {
        File.WriteAllText(
            folder["info.json"],
            $$"""{"id": "PL", "entries": [{"id": "a", "formats": "{{Padding}}"}, null, {"id": "b"}]}""");
        using var memory = new MemoryBudget.Reservation(MemoryBudget.ForThisProcess());
        var info = await InfoJson.ReadAsync(folder["info.json"], memory, CancellationToken.None);
        Assert.Equal(["a", "b"], info["entries"].Items().Select(entry => entry.Field("id").Text()).OfType<string>());
        Assert.InRange(memory.Bytes, 1, 10_000);
    }

    [Fact]
    public void A_description_of_any_length_is_cut_to_what_is_kept()
    {
        File.WriteAllText(folder["info.json"], $$"""{"description": "{{Padding}}", "id": "x"}""");
        Assert.Equal(Padding[..50_000], InfoJson.Read(folder["info.json"]).ToVideo().Details.Description);
    }

    [Theory]
    [InlineData("\"}],\n\"title\": \"cut", "it is cut short or no valid JSON, at line 2")]
    [InlineData("\"}], \"title\": wrong}", "one of the fields that Lada reads is no valid JSON")]
    public void A_large_broken_info_json_says_what_is_wrong(string ending, string reason)
    {
        File.WriteAllText(folder["info.json"], $$"""{"id": "x", "comments": [{"text": "{{Padding}}{{ending}}""");
        Assert.Equal(reason, Assert.Throws<InvalidDataException>(() => InfoJson.Read(folder["info.json"])).Message);
    }

    [Fact]
    public void A_ledger_is_written_and_compared_without_a_copy_of_it()
    {
        var ledger = LedgerOf(entries: 200);
        ledger.Write(folder.Path);
        File.SetLastWriteTimeUtc(folder[Ledger.FileName], DateTime.UnixEpoch);
        Assert.InRange(
            AllocatedBy(() => ledger.Write(folder.Path)), 0, new FileInfo(folder[Ledger.FileName]).Length / 4);
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(folder[Ledger.FileName]));
    }

    [Fact]
    public void A_ledger_is_read_whole_or_in_part()
    {
        LedgerOf(entries: 20).Write(folder.Path);
        Assert.Equal(20, Ledger.Read(folder.Path)!.Entries.Count(entry => entry.Notes is not null));
        Assert.Equal(
            20, Ledger.Read(folder.Path, LedgerPart.WithoutNotes)!.Entries.Count(entry => entry.Notes is null));
        Assert.Equal(20, Ledger.StreamEntries(folder.Path).Count(entry => entry.Notes is not null));
        Assert.True(Ledger.Read(folder.Path, LedgerPart.WithoutEntries) is { Sources: ["source"], Entries: [] });
    }

    [Theory]
    [InlineData("{\"entries\": [\n{\n\"id\": 3\n}]}", "(line 3)")]
    [InlineData("{\"entries\": []}\n{}", "(line 2)")]
    [InlineData("{\"entries\": null}", "(the field entries)")]
    [InlineData("{\"format\": 1 \"entries\": []}", "no valid JSON, at line 1")]
    public void A_damaged_ledger_names_the_place(string text, string place)
    {
        File.WriteAllText(folder[Ledger.FileName], text);
        Assert.Contains(place, Assert.Throws<InvalidDataException>(() => Ledger.Read(folder.Path)).Message);
    }

    [Fact]
    public void Subtitles_are_served_from_one_copy_of_their_text()
    {
        var file = Encoding.UTF8.GetBytes(
            string.Concat(Enumerable.Repeat("1\r\n00:00:01,000 --> 00:00:02,000\r\nWords\r\n\r\n", 10_000)));
        Assert.InRange(AllocatedBy(() => _ = WebSubtitles.ToVtt(file, "en").Take(20).Count()), 0, 3 * file.Length);
    }

    [Fact]
    public void A_line_costs_no_more_than_what_is_kept_of_it()
    {
        var text = string.Concat(Enumerable.Repeat("é  ", 100_000));
        Assert.InRange(AllocatedBy(() => Prose.Line(text)), 0, 20_000);
    }

    private static JsonSplitter SplitterOf(string json) => new(new MemoryStream(Encoding.UTF8.GetBytes(json)));

    private static Ledger LedgerOf(int entries)
    {
        var entry =
            new Entry { Stem = "name", Url = "http://pod.example/", Notes = new ShowNotes(Padding[..10_000], [], "") };
        var all = Enumerable.Range(0, entries).Select(i => entry with { Id = $"e{i}" });
        return new Ledger { Sources = ["source"], Entries = [.. all] };
    }

    // The first run also builds what is cached for good.
    private static long AllocatedBy(Action work)
    {
        work();
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
