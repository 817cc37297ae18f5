using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lada.Tests.Platform.FileSystem;

/// <summary>A semaphore stands in for a system call that does not return, and the test moves the clock.</summary>
[Fast]
public sealed class GuardedDiskTests : IDisposable
{
    private const int TimeoutTicks = 40;

    private readonly TickClock clock = new();
    private readonly SemaphoreSlim entered = new(0);
    private readonly SemaphoreSlim answers = new(0);
    private readonly GuardedDisk disk;

    public GuardedDiskTests() => disk = NewDisk("films");

    public void Dispose() => answers.Release(1_000);

    [Fact]
    public async Task A_disk_that_answers_just_in_time_fails_nothing()
    {
        var call = await HangAsync();
        clock.Tick(TimeoutTicks - 1);
        Assert.Equal(DiskState.Slow, disk.State);

        answers.Release();

        Assert.True(await call);
        Assert.Equal(DiskState.Answering, disk.State);
    }

    [Fact]
    public async Task A_hang_takes_a_bounded_number_of_threads_and_then_fails_every_caller()
    {
        var calls = Enumerable.Range(0, 90).Select(_ => disk.RunAsync(WaitForAnswer)).ToList();
        await Wait.UntilAsync(() => entered.CurrentCount == DiskThreads.MostThreads, "all threads are taken");

        clock.Tick(TimeoutTicks);

        foreach (var call in calls)
        {
            var failure = await Assert.ThrowsAsync<DiskNotAnsweringException>(() => call);
            Assert.Equal("The disk of films is not answering.", failure.Message);
        }

        answers.Release(DiskThreads.MostThreads);
        await Wait.UntilAsync(() => disk.State == DiskState.Answering, "the disk recovers");
        Assert.Equal(7, await disk.RunAsync(() => 7));
        Assert.Equal(DiskThreads.MostThreads, entered.CurrentCount);
    }

    [Fact]
    public async Task A_disk_that_is_known_to_have_hung_refuses_at_once_and_others_go_on()
    {
        _ = await HangAsync();
        clock.Tick(TimeoutTicks);

        Assert.Equal(DiskState.NotAnswering, disk.State);
        Assert.Throws<DiskNotAnsweringException>(() => disk.Run(() => 1));
        Assert.Equal(2, NewDisk("music").Run(() => 2));
    }

    [Fact]
    public async Task Long_work_and_a_long_queue_are_no_hang_while_the_disk_keeps_answering()
    {
        const int Steps = 3;
        using var nextStep = new Barrier(DiskThreads.MostThreads + 1);
        var calls = Enumerable.Range(0, DiskThreads.MostThreads).Select(_ => disk.RunAsync(WorkInSteps)).ToList();
        calls.Add(disk.RunAsync(() => true));
        for (var step = 0; step < Steps; step++)
        {
            Assert.True(nextStep.SignalAndWait(Wait.Patience));
            clock.Tick(TimeoutTicks - 1);
            Assert.True(nextStep.SignalAndWait(Wait.Patience));
        }

        Assert.DoesNotContain(false, await Task.WhenAll(calls));

        bool WorkInSteps()
        {
            for (var step = 0; step < Steps; step++)
            {
                DiskCall.NoteProgress();
                nextStep.SignalAndWait();
                nextStep.SignalAndWait();
            }

            return true;
        }
    }

    [Fact]
    public async Task A_brief_call_gives_up_on_a_slow_disk_while_a_patient_one_waits()
    {
        var patient = await HangAsync();
        var brief = disk.RunBrieflyAsync(WaitForAnswer);

        clock.Tick(GuardedDisk.BriefTicks);

        await Assert.ThrowsAsync<DiskNotAnsweringException>(() => brief);
        Assert.True(disk.RunBrieflyAsync(() => true).IsFaulted);
        answers.Release(2);
        Assert.True(await patient);
    }

    [Fact]
    public async Task A_disk_that_asks_a_hung_one_waits_briefly_and_is_not_blamed()
    {
        var parent = NewDisk("video");
        var asking = parent.RunAsync(() => disk.Run(WaitForAnswer));
        Assert.True(await entered.WaitAsync(Wait.Patience));

        clock.Tick(GuardedDisk.BriefTicks);

        Assert.Equal("films", (await Assert.ThrowsAsync<DiskNotAnsweringException>(() => asking)).Name);
        clock.Tick(TimeoutTicks);
        Assert.Equal(DiskState.Answering, parent.State);
    }

    [Fact]
    public async Task A_file_that_opens_after_its_caller_has_left_is_closed()
    {
        var file = new MemoryStream();
        var opening = disk.RunAsync(() => WaitForAnswer() ? file : null);
        Assert.True(await entered.WaitAsync(Wait.Patience));
        clock.Tick(TimeoutTicks);
        await Assert.ThrowsAsync<DiskNotAnsweringException>(() => opening);

        answers.Release();

        await Wait.UntilAsync(() => !file.CanRead, "the file is closed");
    }

    [Fact]
    public async Task A_stop_lets_go_of_those_who_wait_for_a_slow_disk()
    {
        var call = await HangAsync();
        clock.Tick(GuardedDisk.BriefTicks);

        disk.ShortenTimeout();
        clock.Tick();

        await Assert.ThrowsAsync<DiskNotAnsweringException>(() => call);
    }

    [Fact]
    public async Task An_idle_disk_keeps_no_timer()
    {
        await disk.RunAsync(() => true);

        clock.Tick();

        Assert.False(clock.HasTimers);
    }

    [Fact]
    public async Task Work_that_ends_after_a_hang_has_its_result_refused()
    {
        var result = new TaskCompletionSource<string>();
        var watching = disk.WatchAsync(_ => result.Task, file: null, CancellationToken.None);
        _ = await HangAsync();
        clock.Tick(TimeoutTicks);

        result.SetResult("taken for a damaged file");

        await Assert.ThrowsAsync<DiskNotAnsweringException>(() => watching);
    }

    [Fact]
    public async Task Pictures_that_wait_for_a_slow_disk_leave_the_workers_to_other_disks()
    {
        const string Stamp = "0123456789abcdef";
        using var cache = new PictureCache(new CacheFolder("/nowhere/cache"), NullLogger<PictureCache>.Instance);
        var diskIsBack = new TaskCompletionSource();
        var stuck = Enumerable.Range(0, 4 * Environment.ProcessorCount)
            .Select(_ => cache.EnsureAsync(Stamp, disk, () => diskIsBack.Task, CancellationToken.None))
            .ToList();
        _ = await HangAsync();
        clock.Tick(GuardedDisk.BriefTicks);

        await cache.EnsureAsync(Stamp, NewDisk("photos"), () => Task.CompletedTask, CancellationToken.None)
            .WaitAsync(Wait.Patience);

        Assert.DoesNotContain(stuck, picture => picture.IsCompleted);
        diskIsBack.SetResult();
        await Task.WhenAll(stuck);
    }

    private GuardedDisk NewDisk(string name) =>
        new(name, $"/nowhere/{name}", TimeoutTicks * GuardedDisk.TickLength, clock, NullLogger.Instance);

    private bool WaitForAnswer()
    {
        entered.Release();
        return answers.Wait(Wait.Patience);
    }

    /// <returns>A call that has begun, and waits for its answer.</returns>
    private async Task<Task<bool>> HangAsync()
    {
        var call = disk.RunAsync(WaitForAnswer);
        Assert.True(await entered.WaitAsync(Wait.Patience));
        return call;
    }
}
