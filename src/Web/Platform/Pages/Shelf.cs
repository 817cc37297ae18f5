using RazorSlices;

namespace Lada.Web.Platform.Pages;

internal static class Shelf
{
    /// <summary>A row of cards under a heading, with a link to more of them.</summary>
    public static RazorSlice Of(string heading, string href, string more, RazorSlice items) =>
        new Platform_Pages_Shelf { Model = (heading, href, more, items) };
}
