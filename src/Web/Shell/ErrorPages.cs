using System.Data.Common;
using System.Text.Json;
using Lada.Grains.Storage;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace Lada.Web.Shell;

/// <summary>A failed request, as problem details under /api and as a page elsewhere.</summary>
internal sealed record Failure(int Status, string? Detail = null) : IResult
{
    public static readonly Failure NoDatabase = new(
        StatusCodes.Status503ServiceUnavailable,
        "PostgreSQL is stopped or cannot be reached. Nothing is lost, and files, mirrors and drawn map tiles are still served. "
        + "Lada carries on by itself once it is back.")
    {
        Heading = "The database is not answering",
    };

    /// <summary>Null takes the one for its status.</summary>
    public string? Heading { get; init; }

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
            503 => ("Lada is busy or starting", "A silo is not answering. Nothing is lost; try again in a moment."),
            >= 500 => ("Something went wrong in Lada", "Your files are untouched. The server's log has the cause."),
            _ => (ReasonPhrases.GetReasonPhrase(Status), "Check the request and try again."),
        };
        var notice = new Notice("alert", Heading ?? heading, Detail ?? advice) { Action = ("/", "Go to the start page") };
        var answer = httpContext.Request.Path.StartsWithSegments("/api")
            ? Results.Problem(notice.Text, statusCode: Status)
            : new Page(notice.Heading, notice.ToSlice()) { Status = Status };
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
            await (await ExplainAsync(fault, http, app.Logger)).ExecuteAsync(http);
            return;
        }

        // A refused range or precondition is an answer to a program, and has its own headers.
        if (http.Response is { HasStarted: false, ContentType: null, StatusCode: >= 400 and not (412 or 416) })
        {
            await new Failure(http.Response.StatusCode).ExecuteAsync(http);
        }
    });

    private static async Task<Failure> ExplainAsync(Exception fault, HttpContext http, ILogger log)
    {
        if (fault is BadHttpRequestException refusal)
        {
            // The serializer's own message names .NET types.
            return new Failure(refusal.StatusCode, refusal.InnerException is JsonException { Path: var place }
                ? $"The body is no valid JSON, or has an unknown field or a wrong type, at {place}. See /api/openapi.json."
                : refusal.Message);
        }

        // One line for each request would bury the log, where the silo's chores have said it once.
        if (!await http.RequestServices.GetRequiredService<DatabasePulse>().AnswersAsync())
        {
            if (!Outages.IsPassing(fault) && fault is not DbException)
            {
                log.LogError(fault, "{Path} failed", http.Request.Path);
            }

            http.Response.Headers.RetryAfter = "5";
            return Failure.NoDatabase;
        }

        if (Outages.IsPassing(fault))
        {
            log.LogWarning("{Path} got no answer: {Reason}", http.Request.Path, fault.Message);
            http.Response.Headers.RetryAfter = "5";
            return new Failure(StatusCodes.Status503ServiceUnavailable);
        }

        log.LogError(fault, "{Path} failed", http.Request.Path);
        return new Failure(StatusCodes.Status500InternalServerError);
    }
}
