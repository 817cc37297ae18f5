using Lada.Grains.Text;

namespace Lada.Web.Shell;

/// <summary>Reads posted forms. A wrong field is refused with its name and what would be right.</summary>
internal static class Forms
{
    public static async Task<IFormCollection> FormAsync(this HttpRequest request)
    {
        try
        {
            return request.HasFormContentType ? await request.ReadFormAsync() : FormCollection.Empty;
        }
        catch (InvalidDataException failure)
        {
            throw new BadHttpRequestException($"The form cannot be read: {failure.Message}");
        }
    }

    /// <summary>Null where nothing was typed.</summary>
    public static string? Line(this IFormCollection form, string name, int longest = 200) =>
        OneLine(form[name].FirstOrDefault(), name, longest);

    public static string? OneLine(string? typed, string name, int longest) =>
        Prose.Line(typed, int.MaxValue) is var line && line?.Length > longest
            ? throw new BadHttpRequestException($"The {name} can be at most {longest:N0} characters long.")
            : line;

    public static List<string> IdList(this IFormCollection form, string name) =>
        [.. form[name].SelectMany(value => value!.Split(' ')).Where(Ids.IsPossible).Distinct()];

    /// <summary>The member of an enum that a field names, in any case.</summary>
    public static TChoice OneOf<TChoice>(this IFormCollection form, string name)
        where TChoice : struct, Enum =>
        Enum.GetNames<TChoice>().Contains(form.Line(name), StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<TChoice>(form.Line(name)!, ignoreCase: true)
            : throw new BadHttpRequestException($"{name} must be one of: {string.Join(", ", Enum.GetNames<TChoice>())}.");

    /// <summary>Sends the browser back to the page that the form was on, at the element with that id.</summary>
    public static IResult Back(this HttpRequest request, string otherwise, string? anchor = null)
    {
        var page = request.GetTypedHeaders().Referer is { IsAbsoluteUri: true, PathAndQuery: ['/', not ('/' or '\\'), ..] or "/" } referrer
            ? referrer.PathAndQuery
            : otherwise;
        return Results.Redirect(anchor is null ? page : $"{page}#{anchor}");
    }
}
