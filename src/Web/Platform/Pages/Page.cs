using System.Text.Encodings.Web;
using System.Text.Unicode;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Access;
using RazorSlices;

namespace Lada.Web.Platform.Pages;

/// <summary>A template inside the shell.</summary>
internal sealed record Page(string Title, RazorSlice Body) : IResult
{
    /// <summary>Tells navigation.js that an answer is one of Lada's own pages, which it may show in place.</summary>
    private const string OwnPageHeader = "Lada-Page";

    // Not even Lada's own origin may frame a page: the scripts of a ZIM file run in it, and could work the page's forms.
    // A page that is opened in place keeps the policy of the first, so all have the same. Streams and subtitles reach the player as
    // blobs. Plotly draws its PNG from one too, and adds its rules to an empty style element, whose hash this is.
    private const string ContentPolicy =
        "default-src 'self'; img-src 'self' data: blob:; media-src 'self' blob:; "
        + "style-src 'self' 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='; "
        + "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public static HtmlEncoder Encoder { get; } = HtmlEncoder.Create(UnicodeRanges.All);

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>A module in Assets. Every page works without it.</summary>
    public string? Script { get; init; }

    /// <summary>Stylesheets in Assets that only this page needs.</summary>
    public string[] Styles { get; init; } = [];

    /// <summary>True if it has a form that posts, whose cookie must be set before the page is written.</summary>
    public bool HasForms { get; init; }

    /// <summary>False for a page that fills the window.</summary>
    public bool HasShell { get; init; } = true;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        // A feed links to pages. Those are for people, who sign in; the full address keeps the token out of it.
        if (Status < StatusCodes.Status400BadRequest && httpContext.GivenPrefix() is not null)
        {
            httpContext.Response.Redirect(PlayLinks.For(httpContext).Origin + httpContext.Request.Path + httpContext.Request.QueryString);
            return;
        }

        if (HasForms)
        {
            FormToken.For(httpContext);
        }

        var headers = httpContext.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers[OwnPageHeader] = "1";
        headers["Referrer-Policy"] = "same-origin";
        (httpContext.Response.StatusCode, httpContext.Response.ContentType) = (Status, "text/html; charset=utf-8");
        using var buffer = new PageBuffer(httpContext.Response);
        using var layout = new Platform_Pages_Layout { Model = this, HttpContext = httpContext };
        await layout.RenderAsync(buffer, Encoder);
        await buffer.EndAsync();
    }
}
