using System.Net;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Runtime.MembershipService;
using Orleans.Storage;

namespace Lada.Tests.Platform.Database;

/// <summary>Orleans' real ADO.NET providers, as Lada sets them up, over Lada's own schema.</summary>
public class OrleansSchemaTests(OrleansSchemaTests.Silo fixture) : IClassFixture<OrleansSchemaTests.Silo>
{
    private IServiceProvider Services => fixture.Lada.Services;

    private IGrainStorage Storage => Services.GetRequiredKeyedService<IGrainStorage>("Default");

    [Fact]
    public async Task Keys_that_read_as_the_same_number_keep_their_own_state()
    {
        string[] keys = ["cafe", "CAFE", "0cafe", "007", "7", "7+x", "00000000000000000000000000000007", ""];
        foreach (var key in keys)
        {
            await Storage.WriteStateAsync("keys", IdOf(key), new GrainState<Sample>(new Sample { Text = key }));
        }

        foreach (var key in keys)
        {
            Assert.Equal(key, (await ReadAsync("keys", key)).State!.Text);
        }
    }

    [Fact]
    public async Task A_value_saved_as_its_types_default_loads_as_saved_and_names_no_type()
    {
        await Storage.WriteStateAsync(
            "defaults",
            IdOf("a"),
            new GrainState<Sample>(
                new Sample
                {
                    IsOn = false,
                    Count = 0,
                    Text = null,
                }));

        Assert.Equal(new Sample { IsOn = false, Count = 0, Text = null }, (await ReadAsync("defaults", "a")).State);
        var stored = await SharedPostgres.ExecuteAsync(
            fixture.Lada.Database,
            "SELECT convert_from(payload, 'UTF8') FROM grain_states WHERE state_name = 'defaults'");
        Assert.DoesNotContain(nameof(Sample), (string)stored!);
    }

    [Fact]
    public async Task Of_racing_writers_exactly_one_wins_each_round()
    {
        for (var round = 0; round < 3; round++)
        {
            var views = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => ReadAsync("race", "a")));
            var failures = await Task.WhenAll(views.Select((view, writer) => Record.ExceptionAsync(() =>
            {
                view.State = new Sample { Count = writer };
                return Storage.WriteStateAsync("race", IdOf("a"), view);
            }).AsTask()));

            Assert.Equal(11, failures.Count(failure => failure is InconsistentStateException));
            Assert.Equal(Array.IndexOf(failures, null), (await ReadAsync("race", "a")).State!.Count);
        }
    }

    [Fact]
    public async Task State_is_cleared_only_by_who_has_seen_its_latest_version()
    {
        var current = new GrainState<Sample>(new Sample());
        await Storage.WriteStateAsync("clear", IdOf("a"), current);
        var stale = await ReadAsync("clear", "a");
        await Storage.WriteStateAsync("clear", IdOf("a"), current);

        await Assert.ThrowsAsync<InconsistentStateException>(() => Storage.ClearStateAsync("clear", IdOf("a"), stale));
        await Storage.ClearStateAsync("clear", IdOf("a"), current);
        Assert.False((await ReadAsync("clear", "a")).RecordExists);
        await Storage.WriteStateAsync("clear", IdOf("a"), current);
        Assert.True((await ReadAsync("clear", "a")).RecordExists);
    }

    [Fact]
    public async Task Of_silos_that_join_from_one_version_exactly_one_gets_in()
    {
        var cancel = CancellationToken.None;
        var table = ActivatorUtilities.CreateInstance<AdoNetClusteringTable>(
            Services,
            Options.Create(new ClusterOptions { ClusterId = "race", ServiceId = "race" }));
        await table.InitializeMembershipTableAsync(true, cancel);
        var next = (await table.ReadAllAsync(cancel)).Version.Next();
        var joined = await Task.WhenAll(Enumerable.Range(1, 10).Select(port => table.InsertRowAsync(Joining(port), next, cancel)));
        Assert.Single(joined, true);

        var view = await table.ReadAllAsync(cancel);
        var (silo, tag) = Assert.Single(view.Members);
        Assert.Equal(1, view.Version.Version);
        Assert.False(await table.InsertRowAsync(silo, view.Version.Next(), cancel));
        Assert.False(await table.UpdateRowAsync(Joining(99), tag, view.Version.Next(), cancel));

        silo.Status = SiloStatus.Dead;
        Assert.Single(
            await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => table.UpdateRowAsync(silo, tag, view.Version.Next(), cancel))),
            true);
        var after = await table.ReadRowAsync(silo.SiloAddress, cancel);
        Assert.Equal((2, SiloStatus.Dead), (after.Version.Version, Assert.Single(after.Members).Item1.Status));

        await table.CleanupDefunctSiloEntriesAsync(DateTimeOffset.UtcNow.AddDays(1), cancel);
        Assert.Empty((await table.ReadAllAsync(cancel)).Members);
    }

    [Fact]
    public async Task Each_reminder_lies_in_exactly_one_half_of_the_ring()
    {
        var table = Services.GetRequiredService<IReminderTable>();
        var entries = Enumerable.Range(0, 20).Select(i => new ReminderEntry
        {
            GrainId = IdOf($"r{i}"),
            ReminderName = "ring",
            StartAt = DateTime.UtcNow.AddDays(10),
            Period = TimeSpan.FromDays(40),
        }).ToList();
        var tags = await Task.WhenAll(entries.Select(entry => table.UpsertRow(entry)));

        var halves = new[] { await table.ReadRows(1u << 30, 3u << 30), await table.ReadRows(3u << 30, 1u << 30) };
        var read = halves.SelectMany(half => half.Reminders).Where(entry => entry.ReminderName == "ring").ToList();
        Assert.Equal(entries.Select(entry => entry.GrainId).Order(), read.Select(entry => entry.GrainId).Order());
        Assert.All(read, entry => Assert.Equal(TimeSpan.FromDays(40), entry.Period));

        var renewed = await table.UpsertRow(entries[0]);
        Assert.False(await table.RemoveRow(entries[0].GrainId, "ring", tags[0]!));
        Assert.True(await table.RemoveRow(entries[0].GrainId, "ring", renewed!));
    }

    private static MembershipEntry Joining(int port) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, port, 1),
        SiloName = "silo",
        HostName = "host",
        Status = SiloStatus.Joining,
        StartTime = DateTime.UtcNow,
        IAmAliveTime = DateTime.UtcNow,
    };

    private GrainId IdOf(string key) => fixture.Lada.Grains.Get<IDownloadGrain>(key).GetGrainId();

    private async Task<GrainState<Sample>> ReadAsync(string name, string key)
    {
        var state = new GrainState<Sample>(new Sample());
        await Storage.ReadStateAsync(name, IdOf(key), state);
        return state;
    }

    public sealed record Sample
    {
        public bool IsOn { get; init; } = true;

        public int Count { get; init; } = 5;

        public string? Text { get; init; } = "initial";
    }

    public sealed class Silo : LadaFixture;
}
