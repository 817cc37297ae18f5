using System.Text.Encodings.Web;
using System.Text.Unicode;
using Lada.Web.Access;
using RazorSlices;

namespace Lada.Web.Shell;

/// <summary>A template inside the shell.</summary>
internal sealed record Page(string Title, RazorSlice Body) : IResult
{
    private const string ContentPolicy =
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'";

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>A module in Assets. Every page works without it.</summary>
    public string? Script { get; init; }

    /// <summary>Stylesheets in Assets that only this page needs.</summary>
    public string[] Styles { get; init; } = [];

    /// <summary>True if it has a form that posts, whose cookie must be set before the page is written.</summary>
    public bool HasForms { get; init; }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (HasForms)
        {
            FormToken.For(httpContext);
        }

        var headers = httpContext.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers["Referrer-Policy"] = "same-origin";
        IResult layout = new Shell_Layout { Model = this, StatusCode = Status, HtmlEncoder = Encoder };
        return layout.ExecuteAsync(httpContext);
    }
}
