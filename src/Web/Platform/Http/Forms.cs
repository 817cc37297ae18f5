using Lada.Grains.Platform.Text;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Platform.Http;

/// <summary>Reads posted forms. A wrong field is refused with its name and what would be right.</summary>
internal static class Forms
{
    /// <summary>The hidden field in which a form that has come back names its page.</summary>
    public const string PageField = "_page";

    public static async Task<IFormCollection> FormAsync(this HttpRequest request)
    {
        try
        {
            return request.HasFormContentType ? await request.ReadFormAsync() : FormCollection.Empty;
        }
        catch (InvalidDataException failure)
        {
            throw Unreadable(failure);
        }
    }

    public static BadHttpRequestException Unreadable(InvalidDataException cause) =>
        new($"The form cannot be read: {cause.Message}");

    /// <summary>Null where nothing was typed.</summary>
    public static string? Line(this IFormCollection form, string name, int longest = 200) =>
        OneLine(form[name].FirstOrDefault(), name, longest);

    public static string? OneLine(string? typed, string name, int longest) =>
        Prose.Line(typed, int.MaxValue) is var line && line?.Length > longest
            ? throw new FieldException(name, $"The {name} can be at most {longest:N0} characters long.")
            : line;

    public static List<string> IdList(this IFormCollection form, string name) =>
        [.. form[name].SelectMany(value => value!.Split(' ')).Where(Ids.IsPossible).Distinct()];

    /// <summary>The member of an enum that a field names, in any case.</summary>
    public static TChoice OneOf<TChoice>(this IFormCollection form, string name)
        where TChoice : struct, Enum =>
        Enum.GetNames<TChoice>().Contains(form.Line(name), StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<TChoice>(form.Line(name)!, ignoreCase: true)
            : throw new BadHttpRequestException($"{name} must be one of: {string.Join(", ", Enum.GetNames<TChoice>())}.");

    /// <summary>The path and query of the page that the form was on; null if the browser does not say.</summary>
    public static string? PageOfForm(this HttpRequest request)
    {
        var named = request.HttpContext.Features.Get<IFormFeature>()?.Form?[PageField].FirstOrDefault();
        var referrer = request.GetTypedHeaders().Referer is { IsAbsoluteUri: true } url ? url.PathAndQuery : null;
        var page = named ?? referrer;
        return RedirectHttpResult.IsLocalUrl(page) && page[0] == '/' && System.Text.Ascii.IsValid(page) ? page : null;
    }

    /// <summary>Sends the browser back to the page that the form was on, at the element with that id.</summary>
    public static IResult Back(this HttpRequest request, string otherwise, string? anchor = null)
    {
        var page = request.PageOfForm() ?? otherwise;
        return Results.Redirect(anchor is null ? page : $"{page}#{anchor}");
    }
}
