using Microsoft.AspNetCore.Html;

namespace Lada.Web.Platform.Pages;

internal static class DataAttribute
{
    /// <summary>Nothing for a null value. Razor leaves other attributes out by itself, but writes a data attribute as empty.</summary>
    public static IHtmlContent Of(string name, string? value) =>
        value is null ? HtmlString.Empty : new HtmlFormattableString("data-{0}=\"{1}\"", name, value);
}
