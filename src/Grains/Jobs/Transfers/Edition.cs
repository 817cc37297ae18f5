namespace Lada.Grains.Jobs.Transfers;

/// <summary>What tells one version of a file from another. Stored as JSON.</summary>
internal sealed record Edition(string? Validator, long? Length, DateTime? Modified = null)
{
    // If-Range takes no weak tag.
    public static Edition Of(HttpResponseMessage answer) => new(
        answer.Headers.ETag is { IsWeak: false } tag ? tag.Tag : answer.Content.Headers.LastModified?.ToString("r"),
        answer.Content.Headers.ContentRange is { } range ? range.Length : answer.Content.Headers.ContentLength,
        answer.Content.Headers.LastModified?.UtcDateTime);

    public bool IsAsGoodAs(Edition offered) =>
        Length == offered.Length && (Validator is null ? Modified >= offered.Modified : Validator == offered.Validator);
}
