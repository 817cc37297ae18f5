using System.Net;
using AngleSharp.Html.Parser;

namespace Lada.Tests.Support;

/// <summary>Follows Lada's links from the start page, and asks for all that its pages load.</summary>
/// <param name="mostAlike">How many addresses of one form are tried.</param>
internal sealed class Crawler(LadaClient client, int mostAlike = int.MaxValue)
{
    private readonly Queue<(Uri Address, Uri From)> waiting = [];
    private readonly HashSet<string> seen = [];
    private readonly Dictionary<string, int> alike = [];

    public List<string> Faults { get; } = [];

    /// <summary>The path and query of all that has been asked for.</summary>
    public List<string> Addresses { get; } = [];

    /// <summary>The text of each page, by its path and query.</summary>
    public Dictionary<string, string> Pages { get; } = [];

    /// <param name="foreign">Paths whose pages are not Lada's own, and are only asked for.</param>
    public async Task<Crawler> RunAsync(params string[] foreign)
    {
        Add(client.BaseAddress!, client.BaseAddress!);
        while (waiting.TryDequeue(out var next))
        {
            var (address, from) = next;
            Addresses.Add(address.PathAndQuery);
            using var answer = await AskAsync(address);
            if (answer.Headers.Location is { } target)
            {
                Add(new Uri(address, target), address);
            }
            else if (answer.StatusCode != HttpStatusCode.OK)
            {
                Faults.Add($"{(int)answer.StatusCode} for {address.PathAndQuery}, from {from.PathAndQuery}");
            }
            else if (answer.Content.Headers.ContentType?.MediaType == "text/html" && !foreign.Any(address.AbsolutePath.StartsWith))
            {
                Read(address, await client.GetStringAsync(address));
            }
        }

        return this;
    }

    // HEAD first, as fetching a play link would count as watching.
    private async Task<HttpResponseMessage> AskAsync(Uri address)
    {
        using var request = new HttpRequestMessage(HttpMethod.Head, address);
        var answer = await client.SendAsync(request);
        return answer.StatusCode == HttpStatusCode.MethodNotAllowed ? await client.GetAsync(address) : answer;
    }

    private void Read(Uri page, string html)
    {
        using var document = new HtmlParser().ParseDocument(html);
        Pages[page.PathAndQuery] = document.Body!.TextContent;
        foreach (var element in document.QuerySelectorAll("[href], [src], [poster]"))
        {
            var written = element.GetAttribute("href") ?? element.GetAttribute("src") ?? element.GetAttribute("poster")!;
            var address = new Uri(page, written.Replace("vlc://", "http://", StringComparison.Ordinal));
            if (element.LocalName != "a" && address.Authority != page.Authority)
            {
                Faults.Add($"{page.PathAndQuery} loads {address}");
            }
            else if (written is ['#', _, ..] && document.GetElementById(Uri.UnescapeDataString(written[1..])) is null)
            {
                Faults.Add($"{page.PathAndQuery} has no {written}");
            }

            Add(address, page);
        }
    }

    private void Add(Uri address, Uri from)
    {
        if (address.Scheme != "http" || address.Authority != client.BaseAddress!.Authority || !seen.Add(address.PathAndQuery))
        {
            return;
        }

        var names = address.Query.Split('?', '&').Select(parameter => parameter.Split('=')[0]);
        var folder = string.Concat(address.Segments.SkipLast(1).Take(3));
        var form = $"{(folder == "/" ? address.AbsolutePath : folder)} {address.Segments.Length} {Path.GetExtension(address.AbsolutePath)}"
            + string.Join(' ', names);
        if ((alike[form] = alike.GetValueOrDefault(form) + 1) <= mostAlike)
        {
            waiting.Enqueue((new Uri(address.GetLeftPart(UriPartial.Query)), from));
        }
    }
}
