using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Detecting;

/// <summary>Recognises the addresses that belong to a feature's kinds of source or download.</summary>
internal interface IKindDetector
{
    /// <summary>True if it runs another program. It is asked last, and only if no other has a likely answer.</summary>
    bool IsSlow => false;

    /// <summary>The kind that the address itself shows; null if it does not. It makes no request.</summary>
    /// <param name="url">Null if the text is no web address.</param>
    string? DetectByAddress(string typed, Uri? url) => null;

    /// <summary>The kind that the site's answer shows; null if it is none of this feature's. It may make more requests.</summary>
    /// <exception cref="FetchException">It cannot tell.</exception>
    Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt) => Task.FromResult<Detection?>(null);
}

internal enum Certainty
{
    Possible,
    Likely,
    Certain,
}

internal sealed record Detection(string Kind, Certainty Certainty, string? Title = null);

/// <summary>The beginning of what a site answers at an address.</summary>
/// <param name="Text">Null if the answer is an error, or no text.</param>
internal sealed record SampledAnswer(Uri Url, bool IsSuccess, string MediaType, string? Text)
{
    public bool IsMedia => IsSuccess && MediaType.Split('/')[0] is "video" or "audio";

    public bool IsPage => Text is not null && (MediaType.Contains("html") || Text.Contains("<html", StringComparison.OrdinalIgnoreCase));

    /// <summary>A folder on a web server answers with a page, or with an error if it has no index.</summary>
    public bool MayBeFolder => !IsSuccess || IsPage;

    /// <summary>An address inside this one, taken as a folder.</summary>
    public Uri Below(string path) => new($"{Url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{path}");
}
