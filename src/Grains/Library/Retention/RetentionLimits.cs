using Lada.Grains.Jobs.Sources;

namespace Lada.Grains.Library.Retention;

/// <summary>An item of a source, as its rule's limits see it.</summary>
/// <param name="FinishedAt">When each profile that has finished it did so.</param>
internal sealed record RetainedItem(string Id, DateTime Published, DateTime Downloaded, long Size, Dictionary<string, DateTime> FinishedAt);

/// <summary>
/// Says which items lie beyond a rule's limits. Whether they may be deleted is for <see cref="RetentionPlanner"/> to say.
/// </summary>
internal static class RetentionLimits
{
    /// <summary>The oldest first. An item that will be spared still counts towards the number and the size.</summary>
    public static List<RetainedItem> FindExpired(RetentionRule rule, IEnumerable<RetainedItem> items, DateTime now)
    {
        var newestFirst = items
            .OrderByDescending(item => item.Published)
            .ThenByDescending(item => item.Downloaded)
            .ThenBy(item => item.Id, StringComparer.Ordinal);
        var expired = new List<RetainedItem>();
        var count = 0;
        long size = 0;
        foreach (var item in newestFirst)
        {
            count++;
            size += item.Size;

            // The newest stays even if it alone is too large, or every download would be deleted at once.
            var isBeyondRoom = count > rule.KeepNewest || (size > rule.KeepBytes && count > 1);
            var isTooOld = (now - item.Downloaded).TotalDays > rule.KeepDays;
            if (isBeyondRoom || isTooOld || IsDoneWith(rule, item, now))
            {
                expired.Add(item);
            }
        }

        expired.Reverse();
        return expired;
    }

    private static bool IsDoneWith(RetentionRule rule, RetainedItem item, DateTime now)
    {
        var haveAllFinished = rule.FinishedBy.Count > 0 && rule.FinishedBy.TrueForAll(item.FinishedAt.ContainsKey);
        if (!haveAllFinished || rule.DaysAfterFinished is not { } days)
        {
            return false;
        }

        // A tick can be older than the file, as when it has been fetched again.
        var since = rule.FinishedBy.Select(profile => item.FinishedAt[profile]).Append(item.Downloaded).Max();
        return (now - since).TotalDays >= days;
    }
}
