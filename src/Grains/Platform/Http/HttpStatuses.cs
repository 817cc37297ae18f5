using System.Net.Http.Headers;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Platform.Http;

/// <summary>What a status means for trying again.</summary>
internal static class HttpStatuses
{
    public static FailureKind SetbackOf(int status) => status switch
    {
        404 or 410 => FailureKind.Gone,
        429 => FailureKind.RateLimited,
        408 or 425 or (>= 500 and not (501 or 505)) => FailureKind.Transient,

        // Often a signed address that has expired, or a firewall's whim.
        403 => FailureKind.Unexplained,
        _ => FailureKind.Permanent,
    };

    public static TimeSpan? WaitOf(RetryConditionHeaderValue? retryAfter, DateTimeOffset now) =>
        retryAfter?.Delta ?? retryAfter?.Date - now;

    public static void EnsureSuccess(HttpResponseMessage answer, DateTimeOffset now)
    {
        if (answer.IsSuccessStatusCode)
        {
            return;
        }

        // A date counts from the server's own clock.
        var wait = WaitOf(answer.Headers.RetryAfter, answer.Headers.Date ?? now);
        var (status, host) = ((int)answer.StatusCode, answer.RequestMessage!.RequestUri!.Authority);
        var kind = SetbackOf(status) is var plain && wait is not null && plain is FailureKind.Transient or FailureKind.Unexplained
            ? FailureKind.RateLimited
            : plain;
        throw new FetchException(kind, $"{host} answered {status} {Prose.Line(answer.ReasonPhrase, 60)}.")
        {
            RetryAfter = wait,
            Status = status,
        };
    }
}
