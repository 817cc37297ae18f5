using System.Globalization;
using System.Text.Json;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>What names, tags or a metadata.json say of a book. Stored as JSON. What is unknown is null.</summary>
[GenerateSerializer, Immutable, Alias("book-facts")]
internal sealed record BookFacts
{
    /// <summary>The file in which Audiobookshelf keeps what its users have corrected.</summary>
    public const string MetadataFile = "metadata.json";

    private const int LongestDescription = 6_000;

    // Encoders write short comments of their own.
    private const int ShortestDescribingComment = 80;

    [Id(0)] public string? Title { get; init; }

    [Id(1)] public string? Author { get; init; }

    [Id(2)] public string? Narrator { get; init; }

    [Id(3)] public string? Series { get; init; }

    [Id(4)] public string? NumberInSeries { get; init; }

    [Id(5)] public int? Year { get; init; }

    [Id(6)] public string? Description { get; init; }

    /// <param name="isWholeBook">True if the file's own title is that of the book, and not of a chapter.</param>
    public static BookFacts FromTags(IReadOnlyDictionary<string, string> tags, bool isWholeBook)
    {
        var comment = tags.GetValueOrDefault("comment") is { Length: >= ShortestDescribingComment } text ? text : null;
        var description = tags.GetValueOrDefault("synopsis") ?? tags.GetValueOrDefault("description") ?? comment;
        return new BookFacts
        {
            Title = BookNames.TidyTitle(Line("album")) ?? (isWholeBook ? BookNames.TidyTitle(Line("title")) : null),
            Author = Line("album_artist") ?? Line("artist"),
            Narrator = Line("narrator") ?? Line("composer"),
            Series = Line("series"),
            NumberInSeries = Line("series-part"),
            Year = YearIn(Line("date")),
            Description = Prose.Paragraphs(description, LongestDescription),
        };

        string? Line(string name) => Prose.Line(tags.GetValueOrDefault(name), 200);
    }

    /// <exception cref="JsonException">It is no JSON.</exception>
    public static BookFacts FromMetadata(ReadOnlySpan<byte> file)
    {
        var lenient = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var json = JsonElement.Parse(TextFiles.ToUtf8(file), lenient);

        // Older versions have put the fields into an object of their own.
        json = json.Field("metadata").ValueKind == JsonValueKind.Object ? json.Field("metadata") : json;

        // A series is written as "The Marsh #2".
        var series = json.Field("series").Items().FirstOrDefault().Line()?.Split(" #");
        return new BookFacts
        {
            Title = Prose.Line(json.Field("title").Text(), 200),
            Author = Names("authors"),
            Narrator = Names("narrators"),
            Series = series?[0],
            NumberInSeries = series?.ElementAtOrDefault(1),
            Year = YearIn(json.Field("publishedYear").Text()),
            Description = Prose.Paragraphs(json.Field("description").Text(), LongestDescription),
        };

        string? Names(string field) =>
            Prose.Line(string.Join(", ", json.Field(field).Items().Select(name => name.Line()).OfType<string>()), 200);
    }

    /// <summary>These facts, with the others in their gaps.</summary>
    public BookFacts Or(BookFacts others) => new()
    {
        Title = Title ?? others.Title,
        Author = Author ?? others.Author,
        Narrator = Narrator ?? others.Narrator,
        Series = Series ?? others.Series,
        NumberInSeries = NumberInSeries ?? others.NumberInSeries,
        Year = Year ?? others.Year,
        Description = Description ?? others.Description,
    };

    private static int? YearIn(string? date) =>
        date is { Length: >= 4 } && int.TryParse(date[..4], CultureInfo.InvariantCulture, out var year) && year >= 1000
            ? year
            : null;
}
