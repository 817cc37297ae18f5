using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Html;

namespace Lada.Web.Access;

internal static class FormToken
{
    /// <summary>The hidden field that every posted form needs. Its page must say that it has forms.</summary>
    public static IHtmlContent For(HttpContext http)
    {
        var tokens = http.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(http);
        return new HtmlFormattableString("""<input type="hidden" name="{0}" value="{1}">""", tokens.FormFieldName, tokens.RequestToken!);
    }
}
