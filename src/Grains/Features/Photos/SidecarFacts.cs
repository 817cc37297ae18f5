using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Photos;

/// <summary>What a file beside a photo says of it.</summary>
internal sealed partial record SidecarFacts
{
    private const int LongestDescription = 2_000;

    private static readonly XNamespace ExifFields = "http://ns.adobe.com/exif/1.0/";
    private static readonly XNamespace Photoshop = "http://ns.adobe.com/photoshop/1.0/";
    private static readonly XNamespace XmpFields = "http://ns.adobe.com/xap/1.0/";
    private static readonly XNamespace DublinCore = "http://purl.org/dc/elements/1.1/";

    /// <summary>XMP's local time, as it is written. It can be a mere year or month.</summary>
    public string? Taken { get; init; }

    /// <summary>XMP's time of making the file, which for a scan is long after the photo.</summary>
    public string? Created { get; init; }

    /// <summary>Takeout's time, in UTC.</summary>
    public DateTime? Moment { get; init; }

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    public string? Description { get; init; }

    /// <summary>Another program's JSON gives no facts.</summary>
    /// <exception cref="InvalidDataException">It is no JSON.</exception>
    public static SidecarFacts FromTakeout(ReadOnlySpan<byte> file)
    {
        var json = ParseJson(file);
        var time = json.Field("photoTakenTime");
        if (time.ValueKind != JsonValueKind.Object && json.Field("geoData").ValueKind != JsonValueKind.Object)
        {
            return new SidecarFacts();
        }

        // A place that someone has set comes before the camera's. Zeros stand for no place.
        var place = Array.Find(
            [json.Field("geoData"), json.Field("geoDataExif")],
            data => Number(data.Field("latitude").Text()) is not (null or 0)
                || Number(data.Field("longitude").Text()) is not (null or 0));
        var seconds = Number(time.Field("timestamp").Text());
        return new SidecarFacts
        {
            // From 1800 to 2200; zero and minus one stand for no time.
            Moment = seconds is > -5e9 and < 7e9 and not (0 or -1)
                ? new DateTime(1970, 1, 1).AddSeconds(Math.Floor(seconds.Value))
                : null,
            Latitude = Number(place.Field("latitude").Text()),
            Longitude = Number(place.Field("longitude").Text()),
            Description = Prose.Paragraphs(json.Field("description").Text(), LongestDescription),
        };
    }

    /// <exception cref="InvalidDataException">It is no XML.</exception>
    public static SidecarFacts FromXmp(ReadOnlySpan<byte> file)
    {
        var fields = ReadXmpFields(FeedEncoding.Decode(file, charset: null));
        return new SidecarFacts
        {
            Taken = Field(ExifFields + "DateTimeOriginal") ?? Field(Photoshop + "DateCreated"),
            Created = Field(XmpFields + "CreateDate"),
            Latitude = Degrees(Field(ExifFields + "GPSLatitude")),
            Longitude = Degrees(Field(ExifFields + "GPSLongitude")),
            Description = Field(DublinCore + "description") ?? Field(DublinCore + "title"),
        };

        string? Field(XName name) => Prose.Paragraphs(fields.GetValueOrDefault(name), LongestDescription);
    }

    private static JsonElement ParseJson(ReadOnlySpan<byte> file)
    {
        try
        {
            return JsonElement.Parse(
                TextFiles.ToUtf8(file).TrimEnd("\0\u001A"u8), new() { AllowTrailingCommas = true });
        }
        catch (JsonException fault)
        {
            throw new InvalidDataException($"It is no valid JSON, from line {fault.LineNumber + 1} on.");
        }
    }

    // A field is an attribute or an element. One in several languages has the default first.
    private static Dictionary<XName, string> ReadXmpFields(string text)
    {
        var fields = new Dictionary<XName, string>();
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.Trim().Trim('\0', '\u001A', '\uFEFF')));
            XName? open = null;
            while (reader.Read())
            {
                if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && open is not null)
                {
                    fields.TryAdd(open, reader.Value);
                }
                else if (reader.NodeType == XmlNodeType.Element)
                {
                    open = reader.LocalName is "Alt" or "li" ? open : XName.Get(reader.LocalName, reader.NamespaceURI);
                    ReadAttributes(reader, fields);
                }
            }
        }
        catch (XmlException fault)
        {
            throw new InvalidDataException($"It is no valid XML: {fault.Message}");
        }

        return fields;
    }

    private static void ReadAttributes(XmlReader reader, Dictionary<XName, string> fields)
    {
        while (reader.MoveToNextAttribute())
        {
            fields.TryAdd(XName.Get(reader.LocalName, reader.NamespaceURI), reader.Value);
        }
    }

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    // XMP has "47,6.5N" or "47,6,30N", and some programs write "-47.108".
    private static double? Degrees(string? text)
    {
        var match = Coordinate().Match(text ?? "");
        if (!match.Success)
        {
            return Number(text);
        }

        var degrees = match.Groups["part"].Captures.Select((part, i) => Number(part.Value) / Math.Pow(60, i)).Sum();
        return match.Groups["side"].Value is "S" or "W" ? -degrees : degrees;
    }

    [GeneratedRegex(@"^(?<part>[0-9.]+)(,\s*(?<part>[0-9.]+)){0,2}\s*(?<side>[NSEW])\z")]
    private static partial Regex Coordinate();
}
