using System.Text;
using Lada.Web.Access;
using Microsoft.AspNetCore.Http.Features;

namespace Lada.Web.Shell;

/// <summary>A refusal that is about one field of a form.</summary>
internal sealed class FieldException(string field, string message) : BadHttpRequestException(message)
{
    public string Field { get; } = field;
}

/// <summary>
/// Brings a refused form back: its page is rendered again, with what was typed and the reason. That holds for every form,
/// so a route only has to throw <see cref="BadHttpRequestException"/>.
/// </summary>
internal static class RefusedForms
{
    private const string ExpiredButRenewed = "This form had expired, so nothing was changed. Check it, and send it again.";

    /// <summary>Before routing, because the form's page is another route.</summary>
    public static Task BringBackAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        var isForm = HttpMethods.IsPost(request.Method) && request.HasFormContentType && !request.Path.StartsWithSegments("/api");
        return isForm ? TryAsync(http, next) : next(http);
    }

    private static async Task TryAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (BadHttpRequestException refusal) when (!http.Response.HasStarted)
        {
            // What another site has posted must not turn up in a form that is one click from being sent.
            var isOwn = refusal is not ExpiredFormException || http.Request.IsFromOwnPage();
            var form = http.Features.Get<IFormFeature>()?.Form;
            if (!isOwn || form is null || !await TryShowAsync(http, next, form, refusal))
            {
                throw;
            }
        }
    }

    private static async Task<bool> TryShowAsync(
        HttpContext http, RequestDelegate next, IFormCollection form, BadHttpRequestException refusal)
    {
        var request = http.Request;
        var action = request.Path;
        var page = request.PageOfForm() ?? request.Path + request.QueryString;
        var parts = page.Split('?', 2);

        request.Method = HttpMethods.Get;
        request.Path = PathString.FromUriComponent(parts[0]);
        request.QueryString = parts is [_, var query] ? new QueryString($"?{query}") : QueryString.Empty;
        request.RouteValues.Clear();
        http.SetEndpoint(null);
        var body = await CaptureOrNothingAsync(http, next);
        request.Method = HttpMethods.Post;
        request.Path = action;
        if (body is null)
        {
            return false;
        }

        var field = (refusal as FieldException)?.Field;
        var reason = refusal is ExpiredFormException ? ExpiredButRenewed : refusal.Message;
        var html = new FormRefill(page, action, form).Apply(Encoding.UTF8.GetString(body), reason, field);
        http.Response.StatusCode = refusal.StatusCode;
        http.Response.ContentLength = null;
        await http.Response.WriteAsync(html);
        return true;
    }

    /// <returns>Null unless the address gives one of Lada's pages, which it does not if what it showed is gone.</returns>
    private static async Task<byte[]?> CaptureOrNothingAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            var body = await http.CaptureAsync(next);
            var isPage = http.Response.ContentType?.StartsWith("text/html", StringComparison.Ordinal) == true;
            return isPage && http.Response.StatusCode == StatusCodes.Status200OK ? body : null;
        }
        catch (BadHttpRequestException)
        {
            return null;
        }
    }
}
