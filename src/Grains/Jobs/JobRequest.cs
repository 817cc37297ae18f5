using System.Security.Cryptography;
using System.Text;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs;

// The numbers of both enums are stored.

internal enum Priority
{
    Maintenance = -10,

    /// <summary>What a source had before it was added.</summary>
    Backlog = 0,
    New = 10,

    /// <summary>The rest of what has just been fetched.</summary>
    FollowUp = 15,
    Check = 20,
    ByHand = 30,
}

internal enum JobCategory
{
    Transfer = 0,

    /// <summary>A few small requests. Lookups have places of their own, so that none waits for hours behind a transfer.</summary>
    Lookup = 1,

    /// <summary>A lookup that nothing depends on. It is listed only if it has trouble, and no task waits for a second try.</summary>
    Extra = 2,
}

[GenerateSerializer, Immutable, Alias("download-request")]
internal sealed record JobRequest(
    string Id,
    string Kind,
    string Title,
    string Host,
    string Arguments,
    JobCategory Category,
    Priority Priority)
{
    public const int IdLength = 24;

    /// <summary>No task waits for a download that is put off.</summary>
    [Id(0)] public TimeSpan Delay { get; init; }

    /// <summary>On whose behalf it is made, where that is no source.</summary>
    [Id(1)] public SourceSettings? Settings { get; init; }

    /// <summary>If it has failed before, it is tried again.</summary>
    [Id(2)] public bool IsWorthAnotherTry { get; init; }

    /// <param name="target">What is wanted. Requests of one kind for one target are one download.</param>
    /// <param name="arguments">Stored as JSON, so their names never change.</param>
    public static JobRequest For<T>(string kind, string target, string title, Uri host, T arguments, JobCategory category, Priority priority)
    {
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{kind} {target}")))[..IdLength];
        var shown = Prose.Line(Secrets.Hide(title), 300) ?? kind;
        return new JobRequest(id, kind, shown, WebAddresses.HostOf(host), Sql.ToJson(arguments), category, priority);
    }
}
