using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Html;

namespace Lada.Web.Platform.Access;

/// <summary>Its token is from an earlier sign-in, or the form comes from another site.</summary>
internal sealed class ExpiredFormException() : BadHttpRequestException(FormToken.Refusal);

internal static class FormToken
{
    public const string Field = "__RequestVerificationToken";
    public const string Refusal = "This form has expired, so nothing was changed. Reload the page and try again.";

    /// <param name="token">For a form that is streamed. Null reads the whole form for it.</param>
    public static async Task<bool> IsValidAsync(HttpContext http, string? token = null)
    {
        if (token is not null)
        {
            // The framework looks here first, and at the form if this is empty.
            http.Request.Headers["RequestVerificationToken"] = token is "" ? "none" : token;
        }

        try
        {
            await http.RequestServices.GetRequiredService<IAntiforgery>().ValidateRequestAsync(http);
            return true;
        }
        catch (AntiforgeryValidationException failure) when (failure.InnerException is BadHttpRequestException cause)
        {
            // The form could not be read at all, for example because it is too large.
            throw cause;
        }
        catch (AntiforgeryValidationException failure) when (failure.InnerException is InvalidDataException cause)
        {
            throw Forms.Unreadable(cause);
        }
        catch (AntiforgeryValidationException)
        {
            return false;
        }
    }

    /// <summary>For the scripts of a page that has no form. No other site can read the answer.</summary>
    public static void MapFormToken(this IEndpointRouteBuilder routes) => routes
        .MapGet("/form-token", (HttpContext http, IAntiforgery antiforgery) =>
            Results.Text(antiforgery.GetAndStoreTokens(http).RequestToken))
        .RequireAuthorization(Policies.Viewer);

    /// <summary>The hidden field that every posted form needs. Its page must say that it has forms.</summary>
    public static IHtmlContent For(HttpContext http)
    {
        var tokens = http.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(http);
        return new HtmlFormattableString("""<input type="hidden" name="{0}" value="{1}">""", tokens.FormFieldName, tokens.RequestToken!);
    }
}
