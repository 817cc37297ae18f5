using System.Text;
using CsCheck;
using Lada.Grains.Features.Photos;
using Lada.Grains.Platform.FileSystem;
using Lada.Tests.Features.Music;

namespace Lada.Tests.Features.Photos;

[Fast]
public class SidecarTests
{
    private const string Long = "Screenshot_20200102-030405_Some Long Application";

    private const string Takeout =
        """
        {
          "description": "Café\nby the sea",
          "photoTakenTime": { "timestamp": "-86400" },
          "geoData": { "latitude": 0.0, "longitude": 0.0 },
          "geoDataExif": { "latitude": -33.5, "longitude": 18.25 }
        }
        """;

    private const string Xmp =
        """
        <?xml version="1.0" encoding="UTF-8"?>
        <x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
          <rdf:Description xmlns:e="http://ns.adobe.com/exif/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
              e:GPSLatitude="33,30.0S">
            <e:DateTimeOriginal>1987-07-04T15:00:00+02:00</e:DateTimeOriginal>
            <e:GPSLongitude>18,15,0E</e:GPSLongitude>
            <dc:description><rdf:Alt><rdf:li xml:lang="x-default">Café
        by the sea</rdf:li><rdf:li xml:lang="de">Am Meer</rdf:li></rdf:Alt></dc:description>
          </rdf:Description>
        </rdf:RDF></x:xmpmeta>
        """;

    private static readonly SidecarFacts AtTheSea =
        new() { Latitude = -33.5, Longitude = 18.25, Description = "Café\nby the sea" };

    [Fact]
    public void Takeout_reads_the_same_in_every_encoding_and_line_end() => Assert.All(SavedText.Forms(Takeout), saved =>
        Assert.Equal(AtTheSea with { Moment = new DateTime(1969, 12, 31) }, SidecarFacts.FromTakeout(saved)));

    [Fact]
    public void Xmp_reads_the_same_in_every_encoding_and_line_end() => Assert.All(SavedText.Forms(Xmp), saved =>
        Assert.Equal(AtTheSea with { Taken = "1987-07-04T15:00:00+02:00" }, SidecarFacts.FromXmp(saved)));

    [Fact]
    public void Another_programs_json_says_nothing() =>
        Assert.Equal(new SidecarFacts(), SidecarFacts.FromTakeout("""{"description": "Subscribe!"}"""u8));

    [Theory]
    [InlineData(Takeout)]
    [InlineData(Xmp)]
    public void A_damaged_file_is_refused_or_gives_a_photo_that_can_be_stored(string whole) =>
        Gen.Select(Gen.Int[0, whole.Length - 4], Gen.Int[0, 4], Gen.String[Gen.Char["09-:e., \"<\\\0é"], 0, 3])
            .HoldsForAccepted(
                damage => SettledOrNone(
                    whole.Remove(damage.Item1, damage.Item2).Insert(damage.Item1, damage.Item3), isXmp: whole == Xmp),
                photo => Assert.InRange(photo.Taken.Year, 1800, 2200),
                leastAccepted: 50);

    [Theory]
    [InlineData("a.jpg", "a.jpg.json")]
    [InlineData("a.JPG", "a.jpg.supplemental-metadata.json")]
    [InlineData("a.jpg", "a.jpg.supplemental-me.json")]
    [InlineData("a.jpg", "a.jpg..json")]
    [InlineData("a.jpg", "a.json")]
    [InlineData("a(2).jpg", "a.jpg(2).json", "a.jpg.json", "a.jpg(1).json")]
    [InlineData("a(2).jpg", "a.jpg.suppl(2).json", "a.jpg.suppl.json")]
    [InlineData("a(2).jpg", "a(2).jpg.json", "a.jpg.json")]
    [InlineData("a-edited.jpg", "a.jpg.json")]
    [InlineData("a-modifié.jpg", "a.HEIC.supplemental-metadata.json", "a.HEIC")]
    [InlineData("a-edited(1).jpg", "a.jpg(1).json", "a.jpg.json")]
    [InlineData("a(1)-bearbeitet.jpg", "a.jpg(1).json", "a.jpg.json")]
    [InlineData("a.MP4", "a.HEIC.json", "a.HEIC")]
    [InlineData("e\u0301.jpg", "é.jpg.json")]
    [InlineData(Long + ".jpg", "Screenshot_20200102-030405_Some Long Applicati.json")]
    [InlineData(
        Long + "(1).jpg", "Screenshot_20200102-030405_Some Long Applicati(1).json",
        "Screenshot_20200102-030405_Some Long Applicati.json")]
    public void A_photo_finds_its_takeout_file(string photo, string json, params string[] others) =>
        Assert.Equal(json, TakeoutOf(photo, [.. others, json]));

    [Theory]
    [InlineData("a(1).jpg", "a.jpg.json")]
    [InlineData("ab.jpg", "a.json")]
    [InlineData("a.jpg", "a.jpg(1).json")]
    public void A_photo_does_not_take_anothers_file(string photo, string json) => Assert.Null(TakeoutOf(photo, [json]));

    private static string? TakeoutOf(string photo, string[] others) =>
        new TakeoutNames([.. others.Append(photo).Select(name => new FolderEntry(name, EntryKind.File, 1, default))])
            .Find(photo)?.Name;

    private static Photo[] SettledOrNone(string text, bool isXmp)
    {
        try
        {
            var bytes = Encoding.UTF8.GetBytes(text);
            var facts = isXmp ? SidecarFacts.FromXmp(bytes) : SidecarFacts.FromTakeout(bytes);
            return [PhotoTimes.Settle(new Photo().At(facts.Latitude, facts.Longitude), facts, facts, [], DateTime.UnixEpoch)];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }
}
