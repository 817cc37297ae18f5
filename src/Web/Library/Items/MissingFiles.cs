using Lada.Grains.Platform.Database;

namespace Lada.Web.Library.Items;

/// <summary>A panel for the admin page.</summary>
/// <param name="Paths">Where they were last seen.</param>
/// <param name="Forget">The address that drops their entries.</param>
internal sealed record MissingFiles(string Noun, Paged<string> Paths, string Forget)
{
    public static readonly Window Shown = new(0, 20);

    public Library_Items_MissingPanel ToSlice() => new() { Model = this };
}
