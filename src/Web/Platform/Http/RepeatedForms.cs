using System.Security.Cryptography;
using System.Text.Json;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Web.Platform.Access;
using Microsoft.AspNetCore.Http.Features;

namespace Lada.Web.Platform.Http;

/// <summary>Carries a form out once, though a double click or a reload sends it again. Both get the same answer.</summary>
internal static class RepeatedForms
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    // Only a double click repeats a form that has led elsewhere. A page that answers a form sends it again at each reload.
    private static readonly TimeSpan KeepRedirect = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan KeepPage = TimeSpan.FromMinutes(10);

    /// <summary>For a request whose form token has been found valid.</summary>
    public static async Task RunOnceAsync(HttpContext http, RequestDelegate next)
    {
        // A form that another silo has handed on is under way there.
        var form = http.Features.Get<IFormFeature>()?.Form;
        if (form?[FormToken.Field] is not [{ } token] || SiloRelay.HasRelayed(http.Request))
        {
            await next(http);
            return;
        }

        var submission = http.RequestServices.GetRequiredService<IGrainFactory>().Get<ISubmissionGrain>(HashOf(token));
        var content = ContentOf(http.Request, form);
        var turn = await submission.BeginAsync(content);
        while (turn.IsUnderWay)
        {
            await Task.Delay(Pause, http.RequestAborted);
            turn = await submission.BeginAsync(content);
        }

        var answer = turn.Earlier ?? await RunAsync(http, next, submission, content);
        http.Response.StatusCode = answer.Status;
        foreach (var (name, values) in answer.Headers)
        {
            http.Response.Headers[name] = values;
        }

        if (answer.Body.Length > 0)
        {
            await http.Response.Body.WriteAsync(answer.Body);
        }
    }

    private static async Task<FormAnswer> RunAsync(
        HttpContext http, RequestDelegate next, ISubmissionGrain submission, string content)
    {
        // The second click makes the browser drop the first request, whose work must still be finished.
        var aborted = http.RequestAborted;
        http.RequestAborted = CancellationToken.None;
        FormAnswer? success = null;
        try
        {
            var body = await http.CaptureAsync(next);
            var headers = http.Response.Headers
                .ToDictionary(header => header.Key, header => header.Value.OfType<string>().ToArray());
            var answer = new FormAnswer(http.Response.StatusCode, headers, body);
            success = answer.Status < StatusCodes.Status400BadRequest ? answer : null;
            return answer;
        }
        finally
        {
            http.RequestAborted = aborted;
            await EndAsync(submission, content, success);
        }
    }

    private static async Task EndAsync(ISubmissionGrain submission, string content, FormAnswer? success)
    {
        try
        {
            await submission.EndAsync(content, success, success?.Status == StatusCodes.Status200OK ? KeepPage : KeepRedirect);
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            // The form has been carried out, and its answer must say so. Only the guard against a repeat is lost.
        }
    }

    private static string ContentOf(HttpRequest request, IFormCollection form) => HashOf(new
    {
        Address = request.Path + request.QueryString,
        Fields = form.ToDictionary(field => field.Key, field => field.Value.ToArray()),
        Files = form.Files.Select(file => $"{file.FileName} {file.Length}"),
    });

    // Fields hold passwords, so the hash must be one that cannot be reversed or matched on purpose.
    private static string HashOf(object value) =>
        Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value)));
}
