using System.Text;
using CsCheck;
using Lada.Grains.Features.Wiki.Typing;

namespace Lada.Tests.Features.Wiki;

[Fast]
public class PassageTests
{
    [Theory]
    [InlineData("en", "“It’s a naïve café—_really_…”\u00A0[12]", "\"It's a naive cafe - really...\"")]
    [InlineData("en", "Æsop’s ﬁrst œuvre--1½ pa\u00ADges, 1930–2004.", "Aesop's first oeuvre - 1 1/2 pages, 1930-2004.")]
    [InlineData("fr", "«\u202FÇa, c’est l’été\u202F!\u202F» dit sa sœur à Müller et à Muñoz.",
        "\"Ça, c'est l'été !\" dit sa soeur à Müller et à Munoz.")]
    [InlineData("de", "Er sagt: »Grüße« und „Maße“ im Café.", "Er sagt: \"Grüße\" und \"Maße\" im Cafe.")]
    [InlineData("sk", "Ľad, kôň a pa\u0308ť řek.", "Ľad, kôň a päť rek.")]
    [InlineData("ru", "Мо\u0301й ёж — «друг».", "Мой ёж - \"друг\".")]
    [InlineData("is", "Þórður æðir.", "Þórður æðir.")]
    public void Hard_characters_get_stand_ins_and_the_languages_own_letters_stay(string language, string printed, string typed)
    {
        Assert.Equal(typed, Typable.Make(printed, language));
        Assert.True(Typable.Is(typed, language));
    }

    [Theory]
    [InlineData("en", "The word λόγος.", false)]
    [InlineData("en", "It cost £5 at 20°.", false)]
    [InlineData("ru", "Это Windows.", false)]
    [InlineData("es", "¿Qué año?", true)]
    [InlineData("hi", "यह एक किताब है।", true)]
    [InlineData("ja", "これは本です。", true)]
    public void What_needs_another_keyboard_is_not_typable(string language, string sentence, bool isTypable) =>
        Assert.Equal(isTypable, Typable.Is(sentence, language));

    [Theory]
    [InlineData("Mr. Hale met J. R. Smith at St. Ives. It rained! Did it?", "Mr. Hale met J. R. Smith at St. Ives.|It rained!|Did it?")]
    [InlineData("\"Stop. Now,\" he said. \"Why?\" she asked. (It was 3.5 miles. Far.) Good.",
        "\"Stop. Now,\" he said.|\"Why?\" she asked.|(It was 3.5 miles. Far.)|Good.")]
    [InlineData("'Come in. Sit down,' said Anna. The boys' dog didn't.", "'Come in. Sit down,' said Anna.|The boys' dog didn't.")]
    [InlineData("Am 3. Mai kam z. B. Regen. Dann nicht.", "Am 3. Mai kam z. B. Regen.|Dann nicht.")]
    [InlineData("and so it ended. A list follows:", "|")]
    [InlineData("これは本です。それは何ですか？", "これは本です。|それは何ですか？")]
    public void Sentences_are_whole(string paragraph, string sentences) =>
        Assert.Equal(sentences, string.Join('|', Passages.Sentences(paragraph)));

    [Fact]
    public void Only_the_running_text_of_a_book_is_read()
    {
        var page = PageProse.Read(Encoding.UTF8.GetBytes(
            """
            <html lang="en-GB"><title>The Project Gutenberg eBook of Kites</title>
            <pre>Anyone may read this file. It costs nothing.

            *** START OF THE PROJECT GUTENBERG EBOOK KITES ***

            Produced by some volunteers.</pre>
            <p>Copyright 1902 by the author.</p><p>CONTENTS.</p><p>Chapter I. The wind rises.</p><p>II. The string breaks.</p>
            <p><a href="#3">The kite is found.</a></p><div class="toc"><p>The way home.</p></div><table><tr><td><p>A cell.</p></table>
            <p>The wind <span class="pagenum">[Pg 3]</span>rose<sup>1</sup> at
            noon.<br>We ran.</p><p>[Illustration: A kite.]</p><div class="footnote"><p>A note.</p></div><p>The string held.</p>
            <div>*** END OF THE PROJECT GUTENBERG EBOOK KITES ***</div><p>You may copy this work under these terms.</p>
            """));
        Assert.Equal(("Kites", "en"), (page.Title, page.Language));
        Assert.Equal(["The wind rose at noon. We ran.", "The string held."], page.Paragraphs.OfType<string>());
        Assert.Equal("The wind rose at noon. We ran.", Passages.Pick(page.Paragraphs, "en", 100, new Random(1)));
    }

    [Fact]
    public void Any_text_gives_a_typable_passage_or_none()
    {
        var found = 0;
        var words = Gen.Frequency(
            (1, Properties.AwkwardText), (3, Properties.OneOf("The sun rose.", "Él dijo “sí”.", "<p>", "Это дом.", "\"", "<pre>")));
        Gen.Select(words.Array[0, 30], Properties.OneOf("en", "fr", "ru", "ja", "xyz"), Gen.Int[10, 200]).HoldsFor(made =>
        {
            var page = PageProse.Read(Encoding.UTF8.GetBytes("<p>" + string.Join(' ', made.Item1)));
            if (Passages.Pick(page.Paragraphs, made.Item2, made.Item3, new Random(1)) is { } passage)
            {
                found++;
                Assert.True(Typable.Is(passage, made.Item2), passage);
                Assert.DoesNotMatch(@"^\s|\s\s|\s$", passage);
                Assert.InRange(passage.Length, 2, made.Item3 * 3);
            }
        });
        Assert.InRange(found, 20, 500);
    }
}
