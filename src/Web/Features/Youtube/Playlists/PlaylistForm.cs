using System.Globalization;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;
using Microsoft.Extensions.Primitives;

namespace Lada.Web.Features.Youtube.Playlists;

/// <summary>A playlist as the fields of its form, and back.</summary>
internal static class PlaylistForm
{
    private const int LongestDescription = 5_000;
    private const string Except = "not:";

    public static string SiteValue(string site, bool isExcluded) => isExcluded ? Except + site : site;

    public static IFormCollection Write(OwnPlaylist playlist)
    {
        var filter = playlist.Filter;
        return new FormCollection(new Dictionary<string, StringValues>
        {
            ["title"] = playlist.Title,
            ["description"] = playlist.Description,
            ["child"] = playlist.Children.ToArray(),
            ["channel"] = filter.Channels.ToArray(),
            ["site"] = filter.Site is null ? null : SiteValue(filter.Site, filter.ExcludesSite),
            ["text"] = filter.Text,
            ["from"] = filter.From?.ToString("O", CultureInfo.InvariantCulture),
            ["until"] = filter.Until?.ToString("O", CultureInfo.InvariantCulture),
            ["shortest"] = filter.LeastSeconds is { } least ? PlayOptions.Number(least / 60) : null,
            ["longest"] = filter.MostSeconds is { } most ? PlayOptions.Number(most / 60) : null,
            ["smallest"] = $"{filter.LeastLines}",
            ["largest"] = $"{filter.MostLines}",
            ["watched"] = filter.Watched switch { true => "yes", false => "no", null => null },
        });
    }

    /// <exception cref="BadHttpRequestException">A field is wrong.</exception>
    public static OwnPlaylist Read(IFormCollection form, PlaylistKind kind) => new()
    {
        Kind = kind,
        Title = form.Line("title") ?? throw new FieldException("title", "Give the playlist a title."),
        Description = form["description"].ToString() is { Length: <= LongestDescription } description
            ? Prose.Paragraphs(description)
            : throw new FieldException("description", $"The description can be at most {LongestDescription:N0} characters long."),
        Children = kind == PlaylistKind.Parent ? form.IdList("child") : [],
        Filter = kind == PlaylistKind.Filter ? ReadFilter(form) : new VideoFilter(),
    };

    private static VideoFilter ReadFilter(IFormCollection form)
    {
        var (site, text) = (form.Line("site")?.ToLowerInvariant(), form.Line("text", SearchWords.LongestQuery));
        var isExcluded = site?.StartsWith(Except, StringComparison.Ordinal) == true;
        var (from, until) = Bounds("date", Day(form, "from"), Day(form, "until"));
        var (shortest, longest) = Bounds("length", Number(form, "shortest", "length"), Number(form, "longest", "length"));
        var (smallest, largest) = Bounds("resolution", Number(form, "smallest", "resolution"), Number(form, "largest", "resolution"));
        return new VideoFilter
        {
            Channels = form.IdList("channel"),
            Site = isExcluded ? site![Except.Length..] : site,
            ExcludesSite = isExcluded,
            Text = text is not null && SearchWords.ToTerms(text) is []
                ? throw new FieldException("text", "The words need a letter or a digit.")
                : text,
            From = from,
            Until = until,
            LeastSeconds = shortest * 60,
            MostSeconds = longest * 60,
            LeastLines = (int?)smallest,
            MostLines = (int?)largest,
            Watched = form.Line("watched") switch
            {
                null => null,
                "yes" => true,
                "no" => false,
                _ => throw new BadHttpRequestException("watched must be yes, no or empty."),
            },
        };
    }

    private static (T? Least, T? Most) Bounds<T>(string noun, T? least, T? most)
        where T : struct, IComparable<T> => most is { } upper && least?.CompareTo(upper) > 0
        ? throw new BadHttpRequestException($"The {noun} begins above where it ends, so no video could match.")
        : (least, most);

    private static DateOnly? Day(IFormCollection form, string name) => form.Line(name) switch
    {
        null => null,
        var text when DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) => day,
        var text => throw new FieldException(name, $"“{text}” is no date. Write it as 2024-12-31."),
    };

    private static double? Number(IFormCollection form, string name, string noun) => form.Line(name) switch
    {
        null => null,
        var text when double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number is >= 0 and <= 1e6 => number,
        var text => throw new FieldException(name, $"“{text}” is no {noun}. Give a number from 0 to 1,000,000."),
    };
}
