using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Lectures;

/// <summary>One login serves all the courses of a portal, and expires for all at once.</summary>
internal static class CourseLogins
{
    public static string SiteOf(SourceSettings settings) => Secrets.WithoutLogin(new Uri(settings.Url).GetLeftPart(UriPartial.Authority));

    /// <summary>The lecture sources, by their portals.</summary>
    public static async Task<ILookup<string, SourceView>> ListAsync(IGrainFactory grains) =>
        (await grains.Get<ISourceListGrain>().ListKindAsync(LectureSource.Kind)).ToLookup(view => SiteOf(view.Source.Settings));
}
