namespace Lada.Tests.Support;

/// <summary>A clock whose timers fire only when the test says so, whatever their period.</summary>
internal sealed class TickClock : TimeProvider
{
    private readonly List<HandTimer> timers = [];

    public bool HasTimers => Running.Count > 0;

    private List<HandTimer> Running
    {
        get
        {
            lock (timers)
            {
                return timers.FindAll(timer => !timer.IsDisposed);
            }
        }
    }

    public void Tick(int times = 1)
    {
        for (var i = 0; i < times; i++)
        {
            Running.ForEach(timer => timer.Fire());
        }
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new HandTimer(callback, state);
        lock (timers)
        {
            timers.Add(timer);
        }

        return timer;
    }

    private sealed class HandTimer(TimerCallback callback, object? state) : ITimer
    {
        public bool IsDisposed { get; private set; }

        public void Fire() => callback(state);

        public bool Change(TimeSpan dueTime, TimeSpan period) => true;

        public void Dispose() => IsDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
