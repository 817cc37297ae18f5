using Lada.Grains.Platform.Database;

namespace Lada.Web.Platform.Pages;

/// <summary>Where a page stands in its list.</summary>
internal sealed record Paging(int Page, int Pages)
{
    /// <exception cref="BadHttpRequestException">The list ends before this page.</exception>
    public static Paging Of(int total, Window window)
    {
        var paging = new Paging((window.Offset / window.Limit) + 1, Math.Max(1, (total + window.Limit - 1) / window.Limit));
        return paging.Page <= paging.Pages
            ? paging
            : throw new BadHttpRequestException($"This list ends on page {paging.Pages}.", StatusCodes.Status404NotFound);
    }

    /// <summary>The first, the last and the nearby pages; null stands for a gap.</summary>
    public IEnumerable<int?> Numbers()
    {
        var previous = 0;
        foreach (var number in new[] { 1, Page - 2, Page - 1, Page, Page + 1, Page + 2, Pages })
        {
            if (number <= previous || number > Pages)
            {
                continue;
            }

            if (number > previous + 1)
            {
                yield return null;
            }

            yield return previous = number;
        }
    }
}
