using Lada.Grains.Platform.Cluster;

namespace Lada.Tests.Platform.Cluster;

[Fast]
public class CallRetriesTests
{
    private readonly HandClock clock = new();
    private int calls;

    [Fact]
    public async Task A_call_is_repeated_until_it_works()
    {
        await Retries().RunAsync(() => CallAsync(failure: calls < 2 ? new IOException() : null, TimeSpan.Zero));

        Assert.Equal(3, calls);
    }

    [Fact]
    public async Task Another_kind_of_failure_is_thrown_at_once()
    {
        await Assert.ThrowsAsync<FormatException>(() => Retries().RunAsync(() => CallAsync(new FormatException(), TimeSpan.Zero)));

        Assert.Equal(1, calls);
    }

    [Fact]
    public async Task The_patience_begins_with_the_first_failure()
    {
        await Assert.ThrowsAsync<IOException>(() => Retries().RunAsync(() => CallAsync(new IOException(), CallRetries.UsualPatience)));

        Assert.Equal(2, calls);
    }

    private CallRetries Retries() => new(failure => failure is IOException, time: clock);

    private Task CallAsync(Exception? failure, TimeSpan takes)
    {
        calls++;
        clock.Elapsed += takes;
        return failure is null ? Task.CompletedTask : Task.FromException(failure);
    }
}
