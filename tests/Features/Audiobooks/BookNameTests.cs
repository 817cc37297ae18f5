using System.Text;
using CsCheck;
using Lada.Grains.Features.Audiobooks;

namespace Lada.Tests.Features.Audiobooks;

[Fast]
public class BookNameTests
{
    [Theory]
    [InlineData("Salt Road/1.mp3", "Salt Road|||||")]
    [InlineData("Osier/Salt Road/1.mp3", "Salt Road|Osier||||")]
    [InlineData("Osier - Salt Road (Unabridged)/1.mp3", "Salt Road|Osier||||")]
    [InlineData("Osier/Osier - Salt Road/CD 2/1.mp3", "Salt Road|Osier||||")]
    [InlineData("Osier/Salt Road Disc 2/1.mp3", "Salt Road|Osier||||")]
    [InlineData("Osier/Marsh/Book 02 - Salt Road (1999) {Reed}/1.mp3", "Salt Road|Osier|Marsh|2|Reed|1999")]
    [InlineData("Osier/1999 - Salt Road/1.mp3", "Salt Road|Osier||||1999")]
    [InlineData("Osier/1984/1.mp3", "1984|Osier||||")]
    [InlineData("Osier/Salt Road.m4b", "Salt Road|Osier||||")]
    [InlineData("Osier/Salt Road/book.m4b", "Salt Road|Osier||||")]
    [InlineData("Salt Road/Salt Road - Part 1.m4b", "Salt Road|||||")]
    [InlineData("Osier - Salt Road.mp3", "Salt Road|Osier||||")]
    public void A_path_names_the_book(string path, string expected)
    {
        var book = Read(path)[0].File.Book;
        Assert.Equal(expected, $"{book.Title}|{book.Author}|{book.Series}|{book.NumberInSeries}|{book.Narrator}|{book.Year}");
    }

    [Theory]
    [InlineData("Book/Chapter 10.mp3;Book/Chapter 2.mp3;Book/chapter 1.mp3", "2 1 0")]
    [InlineData("Book/CD10/1.mp3;Book/CD2/2.mp3;Book/CD2/1.mp3", "2 1 0")]
    [InlineData("Book/Book CD2/1.mp3;Book/Book CD1/1.mp3", "1 0")]
    [InlineData("A/Salt.m4b;A/Pass - Part 2.m4b;A/Pass - Part 1.m4b", "0,2 1")]
    [InlineData("Book/Book.m4b;Book/1.mp3;Book/2.mp3", "0,1 2")]
    [InlineData("Salt.mp3;Pass.mp3", "0,1")]
    [InlineData("A/Salt CD1/1.mp3;A/Pass CD1/1.mp3;A/Pass CD2/1.mp3", "0,1 2")]
    public void Files_form_books_in_natural_order(string paths, string books)
    {
        var grouped = Read(paths).Index().GroupBy(file => file.Item.Slot);
        var orders = grouped.Select(book => string.Join(' ', book.OrderBy(file => file.Item.Part).Select(file => file.Index)));
        Assert.Equal(books, string.Join(',', orders));
    }

    [Theory]
    [InlineData("03 - The Storm", "The Storm")]
    [InlineData("03", "Chapter 3")]
    [InlineData("Chapter_3", "Chapter 3")]
    public void A_file_names_its_chapter(string stem, string chapter) => Assert.Equal(chapter, BookNames.ChapterOf(stem));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void Audiobookshelfs_metadata_reads_the_same_however_it_was_saved(string name)
    {
        const string Json = "{\r\n\"title\": \"Le Marais salé\", \"authors\": [\"A\", \"B\"], \"series\": [\"Marsh #2.5\"],\r\n}";
        var encoding = Encoding.GetEncoding(name);
        var facts = BookFacts.FromMetadata([.. encoding.GetPreamble(), .. encoding.GetBytes(Json)]);
        Assert.Equal(new BookFacts { Title = "Le Marais salé", Author = "A, B", Series = "Marsh", NumberInSeries = "2.5" }, facts);
    }

    [Fact]
    public void No_two_files_of_a_folder_take_one_place_and_each_has_a_title() => Properties.AwkwardText.Array[1, 5].HoldsFor(names =>
    {
        var files = names.Select((name, i) => $"{name.Replace('/', ' ')}{(i % 2 == 0 ? ".mp3" : ".m4b")}").Distinct().ToList();
        var places = BookFolder.Read("books/x", [names[0]], files);
        Assert.Equal(files.Count, places.DistinctBy(place => place.Part).Count());
        Assert.All(places, place => Assert.NotEmpty(place.File.Book.Title!));
    });

    private static List<BookPlace> Read(string paths) =>
    [
        .. paths.Split(';')
            .Select(path => path.Split('/'))
            .GroupBy(names => string.Join('/', ["books", .. names[..^1]]))
            .SelectMany(folder => BookFolder.Read(folder.Key, folder.First()[..^1], [.. folder.Select(names => names[^1])])),
    ];
}
