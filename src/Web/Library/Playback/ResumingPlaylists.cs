using System.Globalization;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Playback;

/// <summary>
/// The playlists behind the pages' links to VLC and mpv. Such a playlist starts at the stored position, and its last entry marks the
/// item as finished when the player moves on to it. An address without "resume" gets the plain playlist.
/// </summary>
internal static class ResumingPlaylists
{
    public const string Parameter = "resume";

    private const string FinishedParameter = "after";

    public static bool Resumes(this HttpRequest request) => request.Switch(Parameter);

    public static void MapResumingPlaylists(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(PlayUrls.Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("/{item}." + PlaylistFiles.Extension, Verbs.Read, AnswerForAnyAsync);
        group.MapMethods("/finished.wav", Verbs.Read, async (HttpContext http) =>
        {
            await NoteFinishedAsync(http);
            http.Response.Headers.CacheControl = "no-store";
            return Results.Bytes(Chime.Silence.Value, "audio/wav", enableRangeProcessing: true);
        });

        // Another site cannot make a browser send a PUT, so this needs no form token.
        group.MapPut("/progress", ReportAsync).WithMetadata(new NeedsNoFormToken(), new OnlyPlays());
    }

    /// <summary>For one item.</summary>
    /// <param name="parts">Its files, in order.</param>
    /// <param name="next">What plays after it.</param>
    public static Task<IResult> AnswerAsync(HttpContext http, string extension, string item, List<PlayItem> parts, Playable? next = null)
    {
        if (http.Request.Resumes())
        {
            return ResumeAsync(http, extension, item, parts, next);
        }

        PlayItem[] onward = next is null || PlaylistFiles.IsEdl(extension) ? [] : [new((next with { Item = null }).Url("m3u"), next.Title)];
        return Task.FromResult(PlaylistFiles.Answer(http, extension, parts[0].Title, [.. parts, .. onward]));
    }

    /// <summary>For several items. Each is a playlist of its own, which the player fetches when it gets there.</summary>
    public static IResult AnswerList(HttpContext http, string extension, string title, IEnumerable<(string Item, PlayItem File)> entries)
    {
        var nests = Nests(http.Request, extension);
        return PlaylistFiles.Answer(http, extension, title, entries.Select(entry => nests ? Nested(entry.Item, entry.File) : entry.File));
    }

    public static bool Nests(HttpRequest request, string extension) => request.Resumes() && !PlaylistFiles.IsEdl(extension);

    /// <summary>An entry that stands for the item's own playlist.</summary>
    public static PlayItem Nested(string item, PlayItem file) => new($"{PlayUrls.Page(item)}.m3u", file.Title, file.Duration);

    private static async Task<IResult> AnswerForAnyAsync(
        string item, string extension, HttpContext http, IGrainFactory grains, ItemCards cards)
    {
        var card = await cards.DescribeAsync(await grains.ItemAsync(item));
        return card.Files.Count == 0
            ? Failure.NotFound("The item has no file to play. Is its disk mounted?")
            : await ResumeAsync(http, extension, card.Item.Id, card.Files, next: null);
    }

    private static async Task<IResult> ResumeAsync(HttpContext http, string extension, string item, List<PlayItem> parts, Playable? next)
    {
        var asked = PlayOptions.From(http.Request);
        await NoteFinishedAsync(http);
        var state = await BeginAsync(http, item);
        var start = PlayOptions.HasStart(http.Request) ? asked.Start ?? 0 : state.Position;
        var entries = new List<PlayItem>();
        double offset = 0;
        foreach (var (number, part) in parts.Index())
        {
            var isPassed = number < parts.Count - 1 && part.Duration > 0 && start >= offset + part.Duration;
            if (!isPassed)
            {
                var language = asked.AudioLanguage ?? part.Options.AudioLanguage;
                var options = new PlayOptions(start > offset ? start - offset : null, null, language);
                entries.Add(part with { Url = ReportedFiles.Url(part.Url, item, state.Turn, offset), Options = options });
            }

            offset += part.Duration;
        }

        // An EDL is one timeline, whose files mpv opens before it starts.
        if (!PlaylistFiles.IsEdl(extension))
        {
            (string, string?) finished = (FinishedParameter, $"{item}.{state.Turn}");
            entries.Add(next is null
                ? new PlayItem($"{PlayUrls.Home}/finished.wav{Query.QueryOf(finished)}", "The end")
                : new PlayItem(next.Url("m3u", finished), next.Title));
        }

        return PlaylistFiles.AnswerExactly(http, extension, parts[0].Title, entries);
    }

    // A link checker or a prefetch must not end the turn of a player that is at work.
    private static async Task<ItemState> BeginAsync(HttpContext http, string item)
    {
        var states = http.RequestServices.GetRequiredService<IGrainFactory>().Get<IUserStateGrain>();
        var state = http.Request.Visit() == Visit.Play
            ? await states.BeginAsync(Profiles.Current, item, mayNeverReport: true)
            : (await states.GetAsync(Profiles.Current, [item])).GetValueOrDefault(item);
        return state ?? ItemState.Untouched;
    }

    /// <summary>Marks the item that the player has come from, if the address names one.</summary>
    public static async Task NoteFinishedAsync(HttpContext http)
    {
        if (http.Request.Text(FinishedParameter) is not { } text)
        {
            return;
        }

        if (text.Split('.') is not [var item, var number]
            || !Ids.IsPossible(item)
            || !long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var turn))
        {
            throw new BadHttpRequestException($"{FinishedParameter} must be an item and a turn, as a playlist gives them.");
        }

        if (http.Request.Visit() == Visit.Play)
        {
            await http.RequestServices.GetRequiredService<IGrainFactory>().Get<IUserStateGrain>().FinishAsync(Profiles.Current, item, turn);
        }
    }

    private static async Task<IResult> ReportAsync(HttpRequest request, IGrainFactory grains)
    {
        var form = await request.FormAsync();
        var time = Timestamps.Parse(form["time"]) ?? throw new BadHttpRequestException("time must be a time such as 90 or 1:30.");
        var (item, report) = ReportedFiles.Read($"{form["address"]}", time)
            ?? throw new BadHttpRequestException("address must be one that a playlist of Lada's has given the player.");
        report = report with { Duration = Timestamps.Parse(form["length"]) ?? 0 };
        return await ProgressApi.ChangeAsync(grains, item, state => state.ReportProgressAsync(Profiles.Current, item, report));
    }
}
