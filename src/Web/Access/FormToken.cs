using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Html;

namespace Lada.Web.Access;

internal static class FormToken
{
    public const string Refusal = "The form has expired, or came from another site. Load its page again and repeat.";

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
        catch (AntiforgeryValidationException)
        {
            return false;
        }
    }

    /// <summary>The hidden field that every posted form needs. Its page must say that it has forms.</summary>
    public static IHtmlContent For(HttpContext http)
    {
        var tokens = http.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(http);
        return new HtmlFormattableString("""<input type="hidden" name="{0}" value="{1}">""", tokens.FormFieldName, tokens.RequestToken!);
    }
}
