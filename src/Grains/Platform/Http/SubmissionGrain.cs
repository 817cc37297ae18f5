using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Platform.Http;

/// <summary>What a form was answered with.</summary>
[GenerateSerializer, Immutable, Alias("form-answer")]
internal sealed record FormAnswer(int Status, Dictionary<string, string[]> Headers, byte[] Body);

/// <param name="IsUnderWay">The same form is being carried out, so ask again in a moment.</param>
/// <param name="Earlier">The answer that the same form has had.</param>
[GenerateSerializer, Immutable, Alias("submission-turn")]
internal sealed record SubmissionTurn(bool IsUnderWay, FormAnswer? Earlier);

/// <summary>
/// Keyed by one load of a page. It remembers the last form that was sent from there, so that a double click or a reload gets
/// the first answer again, on any silo. An answer can hold a new password, so it is kept only in memory.
/// </summary>
[Alias("submission")]
internal interface ISubmissionGrain : IGrainWithStringKey
{
    /// <summary>With neither an earlier answer nor one under way, the caller carries the form out and must then end it.</summary>
    /// <param name="content">A digest of the form's address and fields.</param>
    [Alias("begin")]
    Task<SubmissionTurn> BeginAsync(string content);

    /// <param name="answer">Null if it has failed, and so may be tried again.</param>
    [Alias("end"), Repeatable]
    Task EndAsync(string content, FormAnswer? answer, TimeSpan keep);
}

[GrainType("submission")]
internal sealed class SubmissionGrain(TimeProvider time) : Grain, ISubmissionGrain
{
    // After this long, the silo that was carrying it out is taken for dead.
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(2);

    private string? lastContent;
    private FormAnswer? lastAnswer;
    private DateTimeOffset validUntil;

    public Task<SubmissionTurn> BeginAsync(string content)
    {
        if (content == lastContent && time.GetUtcNow() < validUntil)
        {
            return Task.FromResult(new SubmissionTurn(IsUnderWay: lastAnswer is null, lastAnswer));
        }

        lastContent = content;
        lastAnswer = null;
        validUntil = time.GetUtcNow() + LongestRun;
        return Task.FromResult(new SubmissionTurn(IsUnderWay: false, Earlier: null));
    }

    public Task EndAsync(string content, FormAnswer? answer, TimeSpan keep)
    {
        if (content != lastContent)
        {
            return Task.CompletedTask;
        }

        lastAnswer = answer;
        validUntil = time.GetUtcNow() + keep;
        if (answer is null)
        {
            lastContent = null;
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }
}
