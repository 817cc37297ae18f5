using System.Security.Cryptography;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Jobs;

[Alias("task-list")]
internal interface ITaskListGrain : IGrainWithStringKey
{
    /// <returns>The new task's id.</returns>
    [Alias("start")]
    Task<string> StartAsync(string kind, List<string>? arguments = null);

    /// <summary>Newest first.</summary>
    [Alias("list")]
    Task<Paged<TaskInfo>> ListAsync(Window window);
}

/// <summary>Starts tasks, remembers the recent ones and prunes the rest.</summary>
[GrainType("task-list")]
internal sealed class TaskListGrain([PersistentState("task-list")] IPersistentState<TaskListState> list) : Grain, ITaskListGrain
{
    public const int Kept = 100;

    public async Task<string> StartAsync(string kind, List<string>? arguments)
    {
        var id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        List<string> ids = [id, .. list.State.Ids];
        foreach (var old in ids.Skip(Kept).ToList())
        {
            if (await GrainFactory.Get<ITaskGrain>(old).PruneAsync())
            {
                ids.Remove(old);
            }
        }

        await list.SaveAsync(new TaskListState { Ids = ids });
        await GrainFactory.Get<ITaskGrain>(id).StartAsync(kind, arguments);
        return id;
    }

    public async Task<Paged<TaskInfo>> ListAsync(Window window)
    {
        var ids = list.State.Ids.Skip(window.Offset).Take(window.Limit);
        var tasks = await Task.WhenAll(ids.Select(id => GrainFactory.Get<ITaskGrain>(id).GetAsync()));
        return new Paged<TaskInfo>([.. tasks.OfType<TaskInfo>()], list.State.Ids.Count);
    }
}

[GenerateSerializer, Alias("task-list-state")]
internal sealed record TaskListState
{
    [Id(0)] public List<string> Ids { get; init; } = [];
}
