using Lada.Grains.Platform.Text;

namespace Lada.Grains.Platform.Processes;

/// <summary>
/// The memory that large inputs may take together. Whoever must hold a whole picture, feed or subtitle file
/// reserves its estimated cost first. An input waits while others use the memory, and is refused if it can never fit.
/// </summary>
/// <param name="capacity">In bytes.</param>
/// <param name="patience">
/// How long an input waits. Its holder may be waiting for a lock, so no wait can be without end.
/// </param>
internal sealed class MemoryBudget(long capacity, TimeSpan patience)
{
    /// <summary>Inputs that cost more take turns, however much memory the machine has.</summary>
    public const long Huge = 256 << 20;

    // The rest is for what Lada needs when idle, its caches, and garbage that has not been collected yet.
    private const double ShareOfMemory = 0.6;

    // Inputs below this part of the capacity never wait, so that ordinary work goes on beside a large one.
    private const int TrivialPart = 64;

    private readonly Lock gate = new();
    private TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long used;
    private int hugeInputs;

    /// <summary>
    /// Goes by the heap's limit if there is one, else by the container's, else by the machine's memory.
    /// </summary>
    public static MemoryBudget ForThisProcess() =>
        new((long)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * ShareOfMemory), TimeSpan.FromSeconds(30));

    public bool CanEverHold(long bytes) => bytes <= capacity;

    /// <inheritdoc cref="Reservation.AddAsync"/>
    public async Task<Reservation> ReserveAsync(long bytes, CancellationToken cancel)
    {
        var reservation = new Reservation(this);
        await reservation.AddAsync(bytes, cancel);
        return reservation;
    }

    private async Task GrowAsync(long from, long to, CancellationToken cancel)
    {
        if (!CanEverHold(to))
        {
            throw new NotEnoughMemoryException(
                $"It needs about {Formats.Size(to)} of memory, and Lada can spare {Formats.Size(capacity)} here",
                mayPass: false);
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(patience);
        try
        {
            while (!TryResize(from, to, out var nextRelease))
            {
                await nextRelease.WaitAsync(deadline.Token);
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new NotEnoughMemoryException(
                $"It needs about {Formats.Size(to)} of memory, which other large files are using now", mayPass: true);
        }
    }

    private bool TryResize(long from, long to, out Task nextRelease)
    {
        lock (gate)
        {
            nextRelease = released.Task;
            var otherHugeInputs = hugeInputs - (from > Huge ? 1 : 0);
            var hasRoom = used - from + to <= capacity && (to <= Huge || otherHugeInputs == 0);
            if (to > from && !hasRoom && to > capacity / TrivialPart)
            {
                return false;
            }

            used += to - from;
            hugeInputs = otherHugeInputs + (to > Huge ? 1 : 0);
            if (to < from)
            {
                released.SetResult();
                released = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            return true;
        }
    }

    /// <summary>One piece of work's share of the budget, until it is disposed. It begins empty.</summary>
    internal sealed class Reservation(MemoryBudget budget) : IDisposable
    {
        public long Bytes { get; private set; }

        /// <exception cref="NotEnoughMemoryException">
        /// The memory cannot be had. What was reserved before stays.
        /// </exception>
        public async Task AddAsync(long bytes, CancellationToken cancel)
        {
            await budget.GrowAsync(Bytes, Bytes + bytes, cancel);
            Bytes += bytes;
        }

        /// <summary>Gives back all that it has beyond this.</summary>
        public void ShrinkTo(long bytes)
        {
            var kept = Math.Min(bytes, Bytes);
            budget.TryResize(Bytes, kept, out _);
            Bytes = kept;
        }

        public void Dispose() => ShrinkTo(0);
    }
}

/// <summary>Its message is a sentence about "it", the input, without a full stop.</summary>
internal sealed class NotEnoughMemoryException(string message, bool mayPass) : IOException(message)
{
    /// <summary>The input fits once others are done.</summary>
    public bool MayPass => mayPass;
}
