namespace Lada.Grains.Library.Scanning;

/// <param name="Replaces">False for a new item, and for one that could not be read, so that what is stored about it stays.</param>
internal sealed record ItemReading(ItemKey Key, long Stamp, bool Replaces, object? Found, List<ScanProblem> Problems)
{
    /// <summary>Whatever goes wrong with one item becomes its problem, and stops nothing.</summary>
    public static async Task<ItemReading> ReadAsync(IScanner scanner, ScanItem item, CancellationToken cancel)
    {
        try
        {
            var problems = new ItemProblems(item);
            object? found = null;
            if (UnreadFiles.Are(item))
            {
                UnreadFiles.Report(item, problems);
            }
            else
            {
                found = await scanner.ReadAsync(item, problems, cancel);
            }

            var stamp = problems.MayPass ? Stamps.Unsettled : Stamps.Of(item.Files, scanner.Version);
            return new ItemReading(item.Key, stamp, item.WasSeenBefore, found, problems.All);
        }
        catch (Exception failure) when (!cancel.IsCancellationRequested)
        {
            return Failed(item, $"It cannot be read: {failure.Message.TrimEnd('.')}.");
        }
    }

    public static ItemReading Failed(ScanItem item, string reason)
    {
        var problems = new ItemProblems(item);
        problems.Add(item.Files[0], reason);
        return new ItemReading(item.Key, Stamps.Unsettled, Replaces: false, null, problems.All);
    }
}
