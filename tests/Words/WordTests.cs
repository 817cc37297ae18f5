using System.Text;
using CsCheck;
using Lada.Grains.Words;

namespace Lada.Tests.Words;

public class WordTests
{
    [Theory]
    [InlineData("Don’t stop", "don dont t stop ")]
    [InlineData("l'été 2024!", "l lete ete 2024 ")]
    [InlineData("C++/CLI™", "c cli ")]
    [InlineData("東京都abc", "東京 京都 都 abc ")]
    public void Text_is_split_into_folded_words(string text, string words) => Assert.Equal(words, SearchWords.Of(text));

    [Theory]
    [InlineData("Café au", "cafe:* & au:*")]
    [InlineData("vitamin d p", "vitamin:* & d & p:*")]
    [InlineData("京都府", "京都:* & 都府:*")]
    [InlineData("a') | !(b:*", "a & b:*")]
    [InlineData("?!", "")]
    public void A_search_becomes_terms(string text, string query) =>
        Assert.Equal(query, SearchWords.ToTsQuery(SearchWords.ToTerms(text)));

    [Fact]
    public void A_text_has_every_term_of_a_search_for_itself() => Properties.AwkwardText.HoldsFor(text =>
    {
        var words = SearchWords.Of(text).Split(' ');
        Assert.All(SearchWords.ToTerms(text), term => Assert.Contains(term.Word, words));
        Assert.All(words, word => Assert.InRange(word.Length, 0, SearchWords.LongestWord));
    });

    [Fact]
    public void Postings_hold_exactly_what_was_added_and_is_alive()
    {
        var words = Gen.String[Gen.Char["abé日"], 1, 5].Array[0, 8];
        Gen.Select(Gen.Int[1, 3_000_000], words, Gen.Bool).Array[0, 20].HoldsFor(
            generated =>
            {
                var documents = generated.DistinctBy(document => document.Item1).ToList();
                var (alive, merged) = (new NumberSet(), new PostingsBuilder());
                documents.FindAll(document => document.Item3).ForEach(document => alive.Add(document.Item1));
                foreach (var row in documents.Chunk(3)
                    .SelectMany(batch => WordIndex.Pack(batch.Select(one => (one.Item1, string.Join(' ', one.Item2)))).Values))
                {
                    merged.Add(row, alive);
                }

                var expected = documents.Where(document => document.Item3)
                    .SelectMany(document => document.Item2.Select(word => (word, document.Item1)));
                Assert.Equal(expected.Distinct().Order(), merged.Pack(3).Values.SelectMany(Unpack).Order());
                Assert.Equal(documents.Where(document => document.Item3).Select(document => document.Item1).Order(), alive.Ascending());
            },
            count: 200);
    }

    private static List<(string, int)> Unpack(byte[] postings)
    {
        var pairs = new List<(string, int)>();
        for (var reader = new PostingsReader(postings); reader.NextWord();)
        {
            while (reader.NextNumber())
            {
                pairs.Add((Encoding.UTF8.GetString(reader.Word), reader.Number));
            }
        }

        return pairs;
    }
}
