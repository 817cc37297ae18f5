using System.Data.Common;
using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace Lada.Web.Shell;

/// <summary>A failed request, as problem details under /api and as a page elsewhere.</summary>
internal sealed record Failure(int Status, string? Detail = null) : IResult
{
    public static Failure NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var (heading, advice) = Status switch
        {
            400 => ("That request has a mistake", "Check the address and try again."),
            401 => ("Sign in first", "Send the admin token as “Authorization: Bearer TOKEN”."),
            403 => ("Not allowed", "Only an admin can do this."),
            404 => ("Not found", "There is nothing at this address. It may have been moved, or mistyped."),
            405 => ("Not possible here", $"This address does not answer {httpContext.Request.Method} requests."),
            503 => ("Lada is busy or starting", "The database or a silo is not answering. Nothing is lost; try again in a moment."),
            >= 500 => ("Something went wrong in Lada", "Your files are untouched. The server's log has the cause."),
            _ => (ReasonPhrases.GetReasonPhrase(Status), "Check the request and try again."),
        };
        var notice = new Notice("alert", heading, Detail ?? advice) { Action = ("/", "Go to the start page") };
        var answer = httpContext.Request.Path.StartsWithSegments("/api")
            ? Results.Problem(notice.Text, statusCode: Status)
            : new Page(heading, notice.ToSlice()) { Status = Status };
        return answer.ExecuteAsync(httpContext);
    }
}

internal static class ErrorPages
{
    public static void UseErrorPages(this WebApplication app) => app.Use(async (http, next) =>
    {
        try
        {
            http.Response.Headers.XContentTypeOptions = "nosniff";
            await next(http);
        }
        catch (Exception fault) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            http.Response.Clear();
            await Explain(fault, http, app.Logger).ExecuteAsync(http);
            return;
        }

        // A refused range or precondition is an answer to a program, and has its own headers.
        if (http.Response is { HasStarted: false, ContentType: null, StatusCode: >= 400 and not (412 or 416) })
        {
            await new Failure(http.Response.StatusCode).ExecuteAsync(http);
        }
    });

    private static Failure Explain(Exception fault, HttpContext http, ILogger log)
    {
        if (fault is BadHttpRequestException refusal)
        {
            // The serializer's own message names .NET types.
            return new Failure(refusal.StatusCode, refusal.InnerException is JsonException { Path: var place }
                ? $"The body is no valid JSON, or has an unknown field or a wrong type, at {place}. See /api/openapi.json."
                : refusal.Message);
        }

        if (fault is DbException { IsTransient: true } or TimeoutException or OrleansException)
        {
            log.LogWarning("{Path} got no answer: {Reason}", http.Request.Path, fault.Message);
            http.Response.Headers.RetryAfter = "5";
            return new Failure(StatusCodes.Status503ServiceUnavailable);
        }

        log.LogError(fault, "{Path} failed", http.Request.Path);
        return new Failure(StatusCodes.Status500InternalServerError);
    }
}
