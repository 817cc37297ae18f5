using System.Xml.Linq;
using Lada.Grains.Features.Podcasts;
using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using Lada.Web.Jobs;
using Lada.Web.Library.Feeds;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Mvc;

namespace Lada.Web.Features.Podcasts;

/// <summary>Lists of feeds, to and from podcast apps.</summary>
internal static class OpmlRoutes
{
    public static void MapOpml(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods(PodcastUrls.Opml, Verbs.Read, MirrorsAsync).RequireAuthorization(Policies.Viewer);
        var admin = routes.MapGroup(PodcastUrls.Admin).RequireAuthorization(Policies.Admin);
        admin.MapMethods("/sources.opml", Verbs.Read, OriginalsAsync);
        admin.MapPost("/import", ImportAsync)
            .WithMetadata(new RequestSizeLimitAttribute(Subscriptions.LargestFile + RequestLimits.LargestBody));
    }

    private static async Task<IResult> MirrorsAsync(HttpContext http, IGrainFactory grains)
    {
        var (podcasts, links) = (await grains.Get<IPodcastListGrain>().ListAsync(null), PlayLinks.For(http));
        return Answer("lada-podcasts.opml", podcasts.Select(podcast => (podcast.Title, links.Absolute(PodcastUrls.Feed(podcast)))));
    }

    private static async Task<IResult> OriginalsAsync(IGrainFactory grains)
    {
        var sources = await grains.Get<ISourceListGrain>().ListKindAsync(PodcastSource.Kind);
        return Answer("podcast-sources.opml", sources.Select(view => (view.Title, Secrets.WithoutLogin(view.Source.Settings.Url))));
    }

    private static IResult Answer(string name, IEnumerable<(string Title, string Url)> feeds)
    {
        var outlines = feeds.Select(feed => new XElement(
            "outline",
            new XAttribute("type", "rss"),
            new XAttribute("text", XmlChars.Legal(feed.Title)),
            new XAttribute("title", XmlChars.Legal(feed.Title)),
            new XAttribute("xmlUrl", feed.Url)));
        var opml = new XElement(
            "opml", new XAttribute("version", "2.0"), new XElement("head", new XElement("title", "Lada")), new XElement("body", outlines));
        return Results.Bytes(Rss.Document(new XDocument(opml).WriteTo), "text/x-opml; charset=utf-8", name);
    }

    private static async Task<IResult> ImportAsync(HttpRequest request, Subscriptions subscriptions)
    {
        if ((await request.FormAsync()).Files is not [{ Length: <= Subscriptions.LargestFile } file])
        {
            throw new BadHttpRequestException($"Choose one OPML file of up to {Subscriptions.LargestFile >> 20} MB.");
        }

        using var content = new MemoryStream();
        await file.CopyToAsync(content);
        try
        {
            var summary = await subscriptions.AddAsync(Subscriptions.Read(content.ToArray()), report: null, CancellationToken.None);
            return new Page(
                "Imported",
                new Notice("tick", "The list is imported", $"{summary}.")
                {
                    Action = (DownloadUrls.Sources, "See the sources"),
                }.ToSlice());
        }
        catch (FormatException fault)
        {
            throw new BadHttpRequestException($"{Prose.Line(file.FileName, 100)} cannot be imported: {fault.Message}.");
        }
    }
}
