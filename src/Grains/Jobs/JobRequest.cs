using System.Security.Cryptography;
using System.Text;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs;

// The numbers of these enums are stored.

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

    /// <summary>A few small requests. Lookups have slots of their own, so that none waits for hours behind a transfer.</summary>
    Lookup = 1,

    /// <summary>A lookup that nothing depends on. It is listed only if it has trouble, and no task waits for a second try.</summary>
    Extra = 2,

    /// <summary>Work that is no download, such as a scan or an import.</summary>
    Local = 3,
}

/// <summary>What a job mostly uses. Each lane has its own slots, so that a full one holds up no other.</summary>
internal enum Lane
{
    /// <summary>The only lane that a pause, the quiet hours and the admin's limits apply to.</summary>
    Network = 0,
    Disk = 1,
    Cpu = 2,

    /// <summary>Reading for checksums, which can last for days.</summary>
    Idle = 3,
}

/// <summary>Asks for a job. A pending outcome stores these as JSON, so the property names never change.</summary>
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
    private const int DownloadIdLength = 24;
    private const int LocalIdLength = 12;

    /// <summary>No task waits for a download that is put off.</summary>
    [Id(0)] public TimeSpan Delay { get; init; }

    /// <summary>The rules and logins of a download that belongs to no source.</summary>
    [Id(1)] public SourceSettings? Settings { get; init; }

    /// <summary>If it has failed before, it is tried again.</summary>
    [Id(2)] public bool IsWorthAnotherTry { get; init; }

    [Id(3)] public Lane Lane { get; init; }

    /// <summary>Outside the network's lane, jobs that name the same resource run one at a time.</summary>
    [Id(4)] public string? Resource { get; init; }

    /// <summary>It runs only on a silo with this role, and waits while there is none.</summary>
    [Id(5)] public Role Role { get; init; } = Role.Fetch;

    /// <summary>A download.</summary>
    /// <param name="target">What is wanted. Requests of one kind for one target are one download.</param>
    /// <param name="arguments">Stored as JSON, so their names never change.</param>
    public static JobRequest For<T>(
        string kind, string target, string title, Uri host, T arguments, JobCategory category, Priority priority)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{kind} {target}"));
        var id = Convert.ToHexStringLower(hash)[..DownloadIdLength];
        var shownTitle = Prose.Line(Secrets.Hide(title), 300) ?? kind;
        return new JobRequest(id, kind, shownTitle, WebAddresses.HostOf(host), Sql.ToJson(arguments), category, priority);
    }

    /// <summary>Work that any silo can do with no internet. Each request is a job of its own.</summary>
    public static JobRequest Local(string kind, Lane lane, string resource, params List<string> arguments)
    {
        var id = RandomNumberGenerator.GetHexString(LocalIdLength, lowercase: true);
        return new JobRequest(id, kind, Title: kind, Host: "", Sql.ToJson(arguments), JobCategory.Local, Priority.Backlog)
        {
            Lane = lane,
            Resource = resource,
            Role = Role.None,
        };
    }
}
