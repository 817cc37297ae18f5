using System.Globalization;
using System.Text.Json;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Corrections;

/// <summary>A fact that an admin can correct.</summary>
/// <param name="Name">In forms and in the API.</param>
/// <param name="Input">The type of its input element, or "textarea" or "select".</param>
/// <param name="Write">It takes the typed text, or null to return to what was scanned.</param>
internal sealed record CorrectionField(
    string Name, string Label, string Input, Func<Correction, object?> Read, Func<Correction, string?, Correction> Write)
{
    public string? Hint { get; init; }

    public string? TextIn(Correction correction) => Read(correction) switch
    {
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        bool isSet => isSet ? "true" : "false",
        var value => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}

/// <summary>Says what can be corrected of each kind, and reads it the same from a form and from the API.</summary>
internal static class CorrectionFields
{
    public const int LongestTitle = 300;

    private const int LongestPlot = 6_000;

    private static readonly CorrectionField Title =
        new("title", "Title", "text", one => one.Title, (one, text) => one with { Title = Forms.OneLine(text, "title", LongestTitle) });

    private static readonly CorrectionField Year =
        new("year", "Year", "number", one => one.Year, (one, text) => one with { Year = ReadNumber("year", text, 1000, 9999) });

    private static readonly CorrectionField Date =
        new("date", "Date", "date", one => one.Date, (one, text) => one with { Date = ReadDate(text) });

    private static readonly CorrectionField Season =
        new("season", "Season", "number", one => one.Season, (one, text) => one with { Season = ReadNumber("season", text, 0, 9999) })
        {
            Hint = "0: specials",
        };

    private static readonly CorrectionField Episode = new(
        "episode", "Episode", "number", one => one.Episode, (one, text) => one with { Episode = ReadNumber("episode", text, 0, 999_999) });

    private static readonly CorrectionField Disc =
        new("disc", "Disc", "number", one => one.Disc, (one, text) => one with { Disc = ReadNumber("disc", text, 1, 999) });

    private static readonly CorrectionField Track =
        new("track", "Track", "number", one => one.Track, (one, text) => one with { Track = ReadNumber("track", text, 1, 9999) });

    private static readonly CorrectionField Plot =
        new("plot", "Description", "textarea", one => one.Plot, (one, text) => one with { Plot = ReadPlot(text) });

    private static readonly CorrectionField Collection = new(
        "collection",
        "Collection",
        "text",
        one => one.Collection,
        (one, text) => one with { Collection = Forms.OneLine(text, "collection", LongestTitle) });

    private static readonly CorrectionField TmdbId =
        new("tmdbId", "On TMDB", "text", one => one.TmdbId, (one, text) => one with { TmdbId = ReadTmdbId(text) })
        {
            Hint = "Its id or address; 0 for none",
        };

    private static readonly CorrectionField Extra = new("extra", "Listed as", "select", one => one.Extra, WriteExtra);

    private static readonly CorrectionField ExtraOf = new(
        "extraOf",
        "Extra of",
        "hidden",
        one => one.ExtraOf,
        (one, text) => one with { ExtraOf = text, Extra = text is null ? (one.Extra is false ? false : null) : true });

    public static CorrectionField[] OfSeries => [Title, Year, Date, Collection, TmdbId, Plot];

    public static CorrectionField[] OfCourses => [Title, Year, Plot];

    /// <param name="kind">One of <see cref="ItemKinds"/>.</param>
    public static CorrectionField[] Of(string kind) => kind switch
    {
        ItemKinds.Movie => [Title, Year, Date, Collection, TmdbId, Extra, Plot, ExtraOf],
        ItemKinds.Episode or ItemKinds.Lecture => [Title, Season, Episode, Date, Extra, Plot],
        ItemKinds.Disc => [Title, Year],
        ItemKinds.Audiobook => [Title, Year, Plot],
        ItemKinds.Track => [Title, Disc, Track],
        _ => [Title, Date],
    };

    public static bool HasPoster(string kind) => kind is not (ItemKinds.Track or ItemKinds.Photo or ItemKinds.PodcastEpisode);

    /// <summary>Only the fields that the form has.</summary>
    public static Dictionary<string, string?> ReadForm(IFormCollection form, CorrectionField[] fields) => fields
        .Where(field => form.ContainsKey(field.Name))
        .ToDictionary(field => field.Name, field => (string?)form[field.Name].ToString());

    public static Dictionary<string, string?> ReadJson(Dictionary<string, JsonElement> body) =>
        body.ToDictionary(field => field.Key, field => field.Value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.String => field.Value.Text(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => field.Value.GetRawText(),
            _ => throw new BadHttpRequestException($"{Prose.Line(field.Key, 40)} must be a text, a number, true, false or null."),
        });

    /// <summary>The correction with these fields changed. An empty text counts as null.</summary>
    /// <exception cref="BadHttpRequestException">A field is unknown, or its value is wrong.</exception>
    public static Correction Apply(Correction correction, Dictionary<string, string?> typed, CorrectionField[] fields)
    {
        var possible = string.Join(", ", fields.Select(field => field.Name));
        foreach (var (name, text) in typed)
        {
            var field = Array.Find(fields, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadHttpRequestException($"“{Prose.Line(name, 40)}” cannot be corrected here. These can: {possible}.");
            correction = field.Write(correction, string.IsNullOrWhiteSpace(text) ? null : text.Trim());
        }

        return correction;
    }

    /// <summary>For the API: the corrected fields, by name.</summary>
    public static Dictionary<string, object> ToApi(Correction correction, CorrectionField[] fields)
    {
        var values = fields
            .Where(field => field.Read(correction) is not null)
            .ToDictionary(field => field.Name, field => field.Read(correction)!);
        if (correction.Poster is not null)
        {
            values["poster"] = true;
        }

        return values;
    }

    private static Correction WriteExtra(Correction correction, string? text)
    {
        var isExtra = text is null ? (bool?)null : Query.Switch("extra", text);
        return correction with { Extra = isExtra, ExtraOf = isExtra is true ? correction.ExtraOf : null };
    }

    private static int? ReadNumber(string name, string? text, int least, int most)
    {
        if (text is null)
        {
            return null;
        }

        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new FieldException(name, $"{name} must be a whole number from {least} to {most}.");
    }

    private static DateOnly? ReadDate(string? text)
    {
        if (text is null)
        {
            return null;
        }

        return DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year >= 1000
            ? date
            : throw new FieldException("date", "date must be a day such as 2019-05-31.");
    }

    private static string? ReadPlot(string? text) => text?.Length > LongestPlot
        ? throw new FieldException("plot", $"The description can be at most {LongestPlot:N0} characters long.")
        : Prose.Paragraphs(text, LongestPlot);

    private static int? ReadTmdbId(string? text)
    {
        var inAddress = Providers.InAddresses(text ?? "").FirstOrDefault(id => id.Provider == Providers.Tmdb);
        return ReadNumber("tmdbId", inAddress?.Value ?? text, Correction.NotOnTmdb, int.MaxValue);
    }
}
