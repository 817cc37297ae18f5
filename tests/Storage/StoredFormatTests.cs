using Lada.Grains.Access;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Storage;
using Lada.Grains.Tasks;
using Lada.Grains.Youtube;

namespace Lada.Tests.Storage;

/// <summary>What a release has stored must always open. Add samples here; never change one.</summary>
public class StoredFormatTests
{
    [Fact]
    public async Task Grain_state_of_the_first_format_loads()
    {
        await using var lada = await new TestLada().StartAsync();
        await SharedPostgres.ExecuteAsync(
            lada.Database,
            """
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'task', 0, 0, 'k:old', 1, '{"Id":"old","Kind":"scan","State":3,"Progress":0.5,"Summary":"Half","Error":"Why","CreatedAt":"2026-01-02T03:04:05+00:00","EndedAt":"2026-01-02T03:04:06+00:00"}'),
            ('lada', 'task-list', 0, 0, 'k:old', 1, '{"Ids":["old"]}'),
            ('lada', 'scan', 0, 0, 'k:old', 1, '{"LatestTask":"old"}'),
            ('lada', 'account', 0, 0, 'k:old', 1, '{"PasswordHash":"pbkdf2-sha512:1000:c2FsdA==:929yOBt18N6xwzkzSoyJdDZsrbxr9GRg+Xg2PejSENs=","Stamp":"S"}')
            """);

        var created = new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.Zero);
        var task = new TaskInfo
        {
            Id = "old",
            Kind = "scan",
            State = TaskState.Failed,
            Progress = 0.5,
            Summary = "Half",
            Error = "Why",
            CreatedAt = created,
            EndedAt = created.AddSeconds(1),
        };
        Assert.Equal([task], (await lada.Grains.Get<ITaskListGrain>("old").ListAsync(new Window(0, 9))).Items);
        Assert.Equal(task, await lada.Grains.Get<IScanGrain>("old").GetLatestAsync());
        Assert.Equal("S", await lada.Grains.Get<IAccountGrain>("old").VerifyAsync("secret"));
    }

    [Fact]
    public void Ids_that_stand_in_addresses_do_not_change() =>
        Assert.Equal("cafe-del-mar~2abcf412", YoutubeIds.From("Café del Mar"));
}
