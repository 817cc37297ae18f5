namespace Lada.Grains.Platform.Http;

/// <summary>What kind of trouble a fetch has met, which decides whether and when it is tried again.</summary>
internal enum FailureKind
{
    /// <summary>A cut or stalled transfer, or a server's own error.</summary>
    Transient,

    /// <summary>The host does not answer, so nothing else from it will work either.</summary>
    Unreachable,

    /// <summary>The host has asked for fewer requests.</summary>
    RateLimited,

    /// <summary>Of no known kind; worth a few tries.</summary>
    Unexplained,

    /// <summary>Trying again changes nothing.</summary>
    Permanent,

    /// <summary>Permanent, because the site no longer offers it.</summary>
    Gone,

    /// <summary>It is announced, or still being streamed.</summary>
    NotYet,

    /// <summary>The disk that it belongs on is not mounted.</summary>
    NoDisk,

    NoSpace,
}

internal sealed class FetchException(FailureKind kind, string message) : Exception(message)
{
    public FailureKind Kind => kind;

    /// <summary>Null unless a server has answered with an error.</summary>
    public int? Status { get; init; }

    public bool WantsLogin => Status is 401 or 403 && RetryAfter is null;

    /// <summary>True if a page has come in place of what was asked for, as a login page does.</summary>
    public bool IsWebPage { get; init; }

    public TimeSpan? RetryAfter { get; init; }

    /// <summary>For a rate limit that is known to last long, although the host does not say how long.</summary>
    public TimeSpan? FirstHold { get; init; }

    /// <summary>
    /// The likely cause and the remedy, if the fault may lie with this client and not with what was asked for.
    /// Several such failures in a row hold the host.
    /// </summary>
    public string? Advice { get; init; }
}
