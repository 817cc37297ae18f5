using Lada.Grains.Features.Music;

namespace Lada.Tests.Library.Media;

/// <summary>TagLib writes the tags here that ffmpeg cannot, as music taggers do.</summary>
[Fast, Collection(nameof(MediaSamples))]
public sealed class MusicTagTests(MediaSamples samples) : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Theory]
    [InlineData("cbr.mp3", true)]
    [InlineData("vbr.mp3", false)]
    [InlineData("song.flac", true)]
    [InlineData("song.ogg", false)]
    [InlineData("song.opus", false)]
    [InlineData("book.m4b", true)]
    [InlineData("album.mka", true)]
    [InlineData("song.wav", false)]
    [InlineData("song.wma", false)]
    [InlineData("song.aiff", false)]
    public async Task Each_format_gives_its_names_and_its_cover(string name, bool hasPicture)
    {
        var tags = (await TagReader.ReadAsync(samples[name], default)).Tags;

        Assert.Equal("Tïtle☃", tags.Title);
        Assert.Equal(["AC/DC"], tags.Artists);
        Assert.Equal("Album", tags.Album);
        Assert.Equal(hasPicture, tags.HasPicture);
    }

    [Theory]
    [InlineData("bare.mp3")]
    [InlineData("song.flac")]
    [InlineData("song.ogg")]
    [InlineData("lossless.m4a")]
    public async Task Every_artist_of_several_is_kept(string name)
    {
        var path = Retag(name, file =>
        {
            // Before version 2.4, ID3 has no way to separate names.
            if (file.GetTag(TagLib.TagTypes.Id3v2) is TagLib.Id3v2.Tag id3)
            {
                id3.Version = 4;
            }

            file.Tag.Performers = ["Ann", "Bob"];
            file.Tag.Pictures = [new TagLib.Picture(samples["in.png"])];
        });

        var tags = (await TagReader.ReadAsync(path, default)).Tags;
        Assert.Equal(["Ann", "Bob"], tags.Artists);
        Assert.True(tags.HasPicture);
        await HeaderReading.AssertAgreesWithFfprobeAsync(path);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Each_version_of_id3_gives_the_same_numbers(byte version)
    {
        var path = Retag("bare.mp3", file =>
        {
            file.RemoveTags(TagLib.TagTypes.Id3v1);
            var id3 = (TagLib.Id3v2.Tag)file.GetTag(TagLib.TagTypes.Id3v2, create: true);
            id3.Version = version;
            id3.Title = "Snow ☃";
            id3.Comment = "Live";
            id3.Year = 1999;
            id3.Disc = 2;
            id3.Track = 7;
        });

        var tags = (await TagReader.ReadAsync(path, default)).Tags;
        Assert.Equal("Snow ☃", tags.Title);
        Assert.Equal([1999, 2, 7], (int[])[tags.Year, tags.Disc, tags.Number]);
        await HeaderReading.AssertAgreesWithFfprobeAsync(path);
    }

    [Fact]
    public async Task Tags_at_the_end_of_an_mp3_fill_the_gaps()
    {
        var path = Retag("bare.mp3", file =>
        {
            var ape = file.GetTag(TagLib.TagTypes.Ape, create: true);
            ape.Title = "Second";
            ape.Performers = ["Ann", "Bob"];
            file.GetTag(TagLib.TagTypes.Id3v2, create: true).Title = "First";
            file.GetTag(TagLib.TagTypes.Id3v1, create: true).Album = "Café";
        });

        var tags = (await TagReader.ReadAsync(path, default)).Tags;
        Assert.Equal("First", tags.Title);
        Assert.Equal(["Ann", "Bob"], tags.Artists);
        Assert.Equal("Café", tags.Album);
        await HeaderReading.AssertAgreesWithFfprobeAsync(path);
    }

    [Fact]
    public async Task An_id3v2_tag_may_follow_the_sound()
    {
        var sound = await File.ReadAllBytesAsync(samples["bare.mp3"]);
        var tag = new TagLib.Id3v2.Tag { Version = 4, Flags = TagLib.Id3v2.HeaderFlags.FooterPresent, Title = "Last" };
        var old = new TagLib.Id3v1.Tag { Title = "Old" };
        await File.WriteAllBytesAsync(folder["appended.mp3"], [.. sound, .. old.Render().Data, .. tag.Render().Data]);

        var tags = (await TagReader.ReadAsync(folder["appended.mp3"], default)).Tags;
        Assert.Equal("Last", tags.Title);
        await HeaderReading.AssertAgreesWithFfprobeAsync(folder["appended.mp3"]);
    }

    [Fact]
    public async Task Two_mp3_files_that_were_joined_last_as_long_as_both()
    {
        var part = await File.ReadAllBytesAsync(samples["vbr.mp3"]);
        await File.WriteAllBytesAsync(folder["joined.mp3"], [.. part, .. "junk"u8, .. part]);

        var one = (await TagReader.ReadAsync(samples["vbr.mp3"], default)).Tags;
        var both = (await TagReader.ReadAsync(folder["joined.mp3"], default)).Tags;
        Assert.Equal(2 * one.Duration, both.Duration, tolerance: 0.001);
    }

    [Theory]
    [InlineData("17", "Rock")]
    [InlineData("(17)(9)", "Rock;Metal")]
    [InlineData("(17)Krautrock", "Rock;Krautrock")]
    [InlineData("80s", "80s")]
    public async Task A_numbered_genre_gets_its_name(string stated, string meant)
    {
        var sound = await File.ReadAllBytesAsync(samples["bare.mp3"]);
        await File.WriteAllBytesAsync(folder["genre.mp3"], [.. Id3Bytes.Tag(("TCON", stated)), .. sound]);

        Assert.Equal(meant, HeaderReading.TryRead(folder["genre.mp3"])!.FullerTags["genre"]);
        await HeaderReading.AssertAgreesWithFfprobeAsync(folder["genre.mp3"]);
    }

    [Fact]
    public async Task An_mp4_gives_its_free_form_tags_and_its_numbered_genre()
    {
        var path = Retag("lossless.m4a", file =>
        {
            var tag = (TagLib.Mpeg4.AppleTag)file.GetTag(TagLib.TagTypes.Apple);
            tag.SetDashBox("com.tubearchivist", "ta", """{"video": {}}""");
            tag.SetDashBox("com.apple.iTunes", "ARTISTS", "Ann; Bob");
            tag.Genres = [];
            tag.SetData("gnre", [TagLib.ByteVector.FromUShort(18)], flags: 0);
        });

        var facts = HeaderReading.TryRead(path)!;
        Assert.Equal("""{"video": {}}""", facts.Tags["ta"]);
        Assert.Equal("Rock", facts.Tags["genre"]);
        Assert.Equal("Ann; Bob", facts.FullerTags["artists"]);
        await HeaderReading.AssertAgreesWithFfprobeAsync(path);
    }

    private string Retag(string name, Action<TagLib.File> change)
    {
        File.Copy(samples[name], folder[name]);
        using var file = TagLib.File.Create(folder[name]);
        change(file);
        file.Save();
        return folder[name];
    }
}
