using System.Text;
using System.Text.Json;
using CsCheck;
using Lada.Grains.Library.Metadata;

namespace Lada.Tests.Library.Metadata;

[Fast]
public sealed class NfoReaderTests
{
    private const string Movie = """
        <?xml version="1.0" encoding="UTF-8" standalone="yes" ?>
        <!-- made for a <tvshow> scraper -->
        <movie>
          <title>Café Crème</title>
          <originaltitle>Le Café</originaltitle>
          <sorttitle>Cafe 1</sorttitle>
          <ratings>
            <rating name="themoviedb" max="10"><value>6.900000</value><votes>12</votes></rating>
            <rating name="imdb" max="10" default="true"><value>7.5</value><votes>1,204</votes></rating>
          </ratings>
          <outline>Short.</outline>
          <plot>One line.
        Another.</plot>
          <tagline>Stir well</tagline>
          <mpaa>US:Rated PG-13</mpaa>
          <id>77</id>
          <uniqueid type="imdb">tt0000077</uniqueid>
          <uniqueid type="tmdb" default="true">77</uniqueid>
          <genre>Drama / Comedy</genre>
          <genre>drama</genre>
          <set><name>Cafés</name><overview>All of them.</overview></set>
          <director>First Director</director>
          <premiered>2017-03-04</premiered>
          <studio>North Light</studio>
          <trailer>https://www.youtube.com/watch?v=trailer0001</trailer>
          <actor><name>Second</name><order>1</order></actor>
          <actor><name>First</name><role>Waiter</role><order>0</order></actor>
          <actor><name>Crew</name><type>Producer</type></actor>
        </movie>
        """;

    [Fact]
    public void A_movie_gives_all_its_fields()
    {
        var nfo = NfoReader.Read(Movie)!;

        var movie = nfo.Metadata;
        Assert.Equal(NfoKind.Movie, nfo.Kind);
        Assert.Equal(("Café Crème", "Le Café", "Cafe 1"), (movie.Title, movie.OriginalTitle, movie.SortTitle));
        Assert.Equal((2017, new DateOnly(2017, 3, 4)), (movie.Year, movie.Date));
        Assert.Equal(("One line.\nAnother.", "Stir well"), (movie.Plot, movie.Tagline));
        Assert.Equal(("PG-13", "Cafés"), (movie.Certificate, movie.Collection));
        Assert.Equal(["Drama", "Comedy"], movie.Genres);
        Assert.Equal(["First Director", "North Light"], movie.Directors.Concat(movie.Studios));
        Assert.Equal([new("First", "Waiter"), new("Second", null)], movie.Cast);
        Assert.Equal([new("imdb", 7.5, 10, 1204), new("tmdb", 6.9, 10, 12)], movie.Ratings);
        Assert.Equal([new("tmdb", "77"), new("imdb", "tt0000077")], movie.Ids);
    }

    [Fact]
    public void The_old_forms_are_read()
    {
        var movie = NfoReader.Read(
            "<movie><rating>7,5</rating><votes>9</votes><set>Boats</set><id>tt0000012</id><year>0</year></movie>")!
            .Metadata;

        Assert.Equal([new("", 7.5, 10, 9)], movie.Ratings);
        Assert.Equal(("Boats", "tt0000012", null), (movie.Collection, movie.IdAt(Providers.Imdb), movie.Year));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Any_encoding_and_line_end_reads_the_same_whatever_is_declared(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Movie.ReplaceLineEndings("\r\n"))];

        Assert.Equal(JsonSerializer.Serialize(NfoReader.Read(Movie)), JsonSerializer.Serialize(NfoReader.Read(bytes)));
    }

    [Fact]
    public void A_declared_code_page_is_used()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        var bytes =
            cyrillic.GetBytes("""<?xml version="1.0" encoding="windows-1251"?><movie><title>Мост</title></movie>""");

        Assert.Equal("Мост", NfoReader.Read(bytes)!.Metadata.Title);
    }

    [Fact]
    public void Several_episodes_in_one_file_give_a_range()
    {
        var nfo = NfoReader.Read("""
            <episodedetails><title>Up</title><season>2</season><episode>4</episode>
              <aired>2016-12-17 00:00:00Z</aired></episodedetails>
            <episodedetails><title>Down</title><season>2</season><episode>5</episode></episodedetails>
            """)!;

        var whole = nfo.Metadata;
        Assert.Equal(2, nfo.Works.Count);
        Assert.Equal(("Up / Down", 2, 4, 5), (whole.Title, whole.Season, whole.Episode, whole.LastEpisode));
        Assert.Equal(new DateOnly(2016, 12, 17), whole.Date);
    }

    [Fact]
    public void The_counts_of_a_series_are_no_numbers()
    {
        var series = NfoReader.Read(
            """<tvshow><season>3</season><episode>9</episode><namedseason number="1">May</namedseason></tvshow>""")!;

        Assert.Equal((NfoKind.Series, null, null), (series.Kind, series.Metadata.Season, series.Metadata.Episode));
        Assert.Equal([new(1, "May")], series.Metadata.SeasonTitles);
    }

    [Theory]
    [InlineData("https://www.imdb.com/title/tt0000012/", "imdb", "tt0000012")]
    [InlineData("https://www.themoviedb.org/movie/77-cafe", "tmdb", "77")]
    [InlineData("http://thetvdb.com/?tab=series&id=345", "tvdb", "345")]
    [InlineData("<movie><title>A</title></movie>\nhttps://www.themoviedb.org/movie/77", "tmdb", "77")]
    [InlineData("<musicvideo><youtubeid>abcdefghijk</youtubeid></musicvideo>", "youtube", "abcdefghijk")]
    [InlineData("<episodedetails><id>abcdefghijk</id></episodedetails>", "unknown", "abcdefghijk")]
    public void An_id_is_found(string text, string provider, string id) =>
        Assert.Equal([new(provider, id)], NfoReader.Read(text)!.Metadata.Ids);

    [Theory]
    [InlineData("<movie><title>Salt & Pepper</title></movie>")]
    [InlineData("<MOVIE><Title>Salt &amp;amp; Pepper</Title><plot>Cut o")]
    public void Damaged_XML_is_read(string text) => Assert.Equal("Salt & Pepper", NfoReader.Read(text)!.Metadata.Title);

    [Fact]
    public void A_release_groups_notes_say_nothing() =>
        Assert.Null(NfoReader.Read([0xDB, 0xDB, 0xB2, .. " <<< GRP presents >>>\r\n Video: x264 & AAC"u8]));

    [Fact]
    public void No_damage_makes_it_throw_or_gives_text_that_cannot_be_stored() =>
        Gen.Select(Gen.Int[0, Movie.Length], Gen.Int[0, 40], Properties.AwkwardText).HoldsForAccepted(
            damage =>
            {
                var (place, lost, inserted) = damage;
                var text = Movie[..place] + inserted + Movie[Math.Min(Movie.Length, place + lost)..];
                return NfoReader.Read(text)?.Works ?? [];
            },
            work => Assert.DoesNotContain("\\u0000", JsonSerializer.Serialize(work), StringComparison.Ordinal),
            leastAccepted: 400);
}
