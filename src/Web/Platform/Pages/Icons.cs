using System.Collections.Concurrent;
using Microsoft.AspNetCore.Html;

namespace Lada.Web.Platform.Pages;

internal static class Icons
{
    private static readonly ConcurrentDictionary<string, IHtmlContent> Made = [];

    /// <summary>A symbol from icons.svg, hidden from screen readers.</summary>
    public static IHtmlContent Of(string name) => Made.GetOrAdd(name, static name =>
        new HtmlString($"""<svg class="icon" aria-hidden="true"><use href="{Assets.Url("icons.svg")}#{name}"/></svg>"""));
}
