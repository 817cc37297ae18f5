using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Fetching;

/// <summary>Asks for a day in both of APOD's forms: the classic page, and the JSON of the site that it has moved to.</summary>
internal sealed class ApodSite(OutboundHttp http, Attempt attempt)
{
    public const string NewSite = "https://science.nasa.gov/apod/";

    private const string JsonPath = "/wp-json/wp/v2/apod-basic/";

    private static readonly Uri NewHost = new(NewSite);

    private readonly Uri given = new(attempt.Settings!.Url);

    /// <summary>The folder of the classic pages.</summary>
    public Uri Classic => IsNasa ? PageLinks.Nasa : IsJson ? new Uri(given, "/apod/") : given;

    private bool IsNasa => given.Host == NewHost.Host || PageLinks.IsOwn(given);

    private bool IsJson => given.AbsolutePath.EndsWith(JsonPath, StringComparison.Ordinal);

    /// <returns>The page to store.</returns>
    /// <exception cref="InvalidDataException">The site has no such day, or gives something else for it.</exception>
    /// <exception cref="FetchException">It may have the day, but does not give it now.</exception>
    public async Task<byte[]> FetchAsync(DateOnly day)
    {
        Func<DateOnly, Task<byte[]>>[] forms = IsJson || given.Host == NewHost.Host
            ? [FromJsonAsync, FromPageAsync]
            : [FromPageAsync, FromJsonAsync];
        var failures = new List<Exception>();
        foreach (var form in forms)
        {
            try
            {
                return await form(day);
            }
            catch (Exception failure)
                when (failure is InvalidDataException or FetchException { Kind: not (FailureKind.RateLimited or FailureKind.NoSpace) })
            {
                failures.Add(failure);
            }
        }

        // Only the form that was asked for decides whether to try again: the other may be gone for good.
        throw failures[0] is FetchException { Kind: not (FailureKind.Gone or FailureKind.Permanent) } ? failures[0]
            : failures.OfType<InvalidDataException>().FirstOrDefault() ?? failures[0];
    }

    private async Task<byte[]> FromPageAsync(DateOnly day)
    {
        using var answer = await http.SendAsync(new Uri(Classic, day.PageName()), attempt.FetchContext, null, attempt.Cancel);
        var page = await http.ReadAsync(answer, ClassicMarkup.Largest, attempt.MeterAsync, attempt.Cancel);
        return LocalPage.From(TextFiles.Decode(page), day, answer.RequestMessage!.RequestUri!);
    }

    private async Task<byte[]> FromJsonAsync(DateOnly day)
    {
        var url = new Uri(IsNasa ? NewHost : given, (IsJson ? given.AbsolutePath : JsonPath) + day.Code());
        var json = new JsonDay(await ReadAsync(url), day);
        var basic = json.BasicHtml;
        try
        {
            basic ??= TextFiles.Decode(await ReadAsync(new Uri($"{url.AbsoluteUri}/html")));
        }
        catch (FetchException failure) when (failure.Kind is FailureKind.Gone or FailureKind.Permanent)
        {
            // The JSON has all that most days need.
        }

        return LocalPage.From(json.ToClassicPage(basic), day, Classic);
    }

    private Task<byte[]> ReadAsync(Uri url) =>
        http.ReadAsync(url, attempt.FetchContext, ClassicMarkup.Largest, attempt.MeterAsync, attempt.Cancel);
}
