using Lada.Grains.Platform.Processes;

namespace Lada.Tests.Platform.Processes;

[Fast]
public class MemoryBudgetTests
{
    private static readonly CancellationToken Never = CancellationToken.None;

    private readonly MemoryBudget budget = new(1_000, Wait.Patience);

    [Fact]
    public async Task An_input_waits_until_there_is_room()
    {
        using var first = await budget.ReserveAsync(700, Never);
        var second = budget.ReserveAsync(700, Never);
        first.ShrinkTo(301);
        Assert.False(second.IsCompleted);
        first.ShrinkTo(300);
        Assert.Equal(700, (await second).Bytes);
    }

    [Fact]
    public async Task What_can_never_fit_is_refused_at_once_and_keeps_what_it_had()
    {
        using var reservation = await budget.ReserveAsync(700, Never);
        var refusal = await Assert.ThrowsAsync<NotEnoughMemoryException>(() => reservation.AddAsync(700, Never));
        Assert.Matches("^It needs about 1.4 kB of memory, and Lada can spare 1(.0)? kB here$", refusal.Message);
        Assert.False(refusal.MayPass);
        Assert.Equal(700, reservation.Bytes);
    }

    [Fact]
    public async Task A_wait_ends_with_a_refusal_that_may_pass()
    {
        var impatient = new MemoryBudget(1_000, TimeSpan.Zero);
        using var first = await impatient.ReserveAsync(700, Never);
        Assert.True(
            (await Assert.ThrowsAsync<NotEnoughMemoryException>(() => impatient.ReserveAsync(700, Never))).MayPass);
    }

    [Fact]
    public async Task A_cancelled_wait_takes_nothing()
    {
        using var leaving = new CancellationTokenSource();
        var first = await budget.ReserveAsync(700, Never);
        var second = budget.ReserveAsync(700, leaving.Token);
        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second);
        first.Dispose();
        Assert.True(budget.ReserveAsync(1_000, Never).IsCompletedSuccessfully);
    }

    [Fact]
    public async Task A_small_input_never_waits()
    {
        using var all = await budget.ReserveAsync(1_000, Never);
        Assert.True(budget.ReserveAsync(10, Never).IsCompletedSuccessfully);
    }

    [Fact]
    public async Task Huge_inputs_take_turns_on_any_machine_and_let_others_pass()
    {
        var plenty = new MemoryBudget(10 * MemoryBudget.Huge, Wait.Patience);
        var first = await plenty.ReserveAsync(2 * MemoryBudget.Huge, Never);
        var second = plenty.ReserveAsync(2 * MemoryBudget.Huge, Never);
        Assert.True(plenty.ReserveAsync(MemoryBudget.Huge, Never).IsCompletedSuccessfully);
        Assert.False(second.IsCompleted);
        first.Dispose();
        await second;
    }
}
