using System.Globalization;
using Lada.Grains.Admin.Accounts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Retention;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Jobs;
using Lada.Web.Platform.Http;

namespace Lada.Web.Admin.Keeping;

/// <summary>A retention rule as it was typed. Null or empty sets no such limit.</summary>
/// <param name="FinishedBy">The names of accounts.</param>
internal sealed record TypedRetention(
    string? KeepNewest, string? KeepDays, string? KeepSize, string? DaysAfterFinished, List<string> FinishedBy, bool DeleteIrreplaceable)
{
    public static TypedRetention Of(RetentionRule rule, List<Account> accounts) => new(
        $"{rule.KeepNewest}",
        $"{rule.KeepDays}",
        rule.KeepBytes is { } bytes ? Amounts.ExactSize(bytes) : "",
        $"{rule.DaysAfterFinished}",
        [.. accounts.Where(account => rule.FinishedBy.Contains(account.Profile)).Select(account => account.Name)],
        rule.DeletesIrreplaceable);
}

/// <summary>What the pages and the API can ask about retention rules. A wrong request throws with its reason.</summary>
internal sealed class RetentionRequests(IGrainFactory grains, SourceRequests sources, IEnumerable<IRetainedKind> kinds)
{
    private const int MostDays = 36_500;
    private const int MostItems = 1_000_000;

    // "5" would be five bytes, where five gigabytes were meant.
    private const long LeastSize = 10_000;

    public bool CanHaveRule(Source source) => kinds.Any(kind => kind.SourceKind == source.Kind);

    public async Task<SourceView> FindAsync(string id)
    {
        var view = await sources.FindAsync(id);
        const string NoRule = "Only a channel, a playlist or a podcast can have a retention rule.";
        return CanHaveRule(view.Source) ? view : throw new BadHttpRequestException(NoRule, StatusCodes.Status404NotFound);
    }

    public Task<List<Account>> ListAccountsAsync() => grains.Get<IAccountListGrain>().ListAsync();

    public async Task<RetentionRule> ReadAsync(TypedRetention typed)
    {
        var rule = new RetentionRule
        {
            KeepNewest = ReadNumber("keepNewest", typed.KeepNewest, least: 1, MostItems),
            KeepDays = ReadNumber("keepDays", typed.KeepDays, least: 1, MostDays),
            KeepBytes = ReadSize(typed.KeepSize),
            DaysAfterFinished = ReadNumber("daysAfterFinished", typed.DaysAfterFinished, least: 0, MostDays),
            FinishedBy = await FindProfilesAsync(typed.FinishedBy),
            DeletesIrreplaceable = typed.DeleteIrreplaceable,
        };
        if ((rule.DaysAfterFinished is null) != (rule.FinishedBy.Count == 0))
        {
            throw new FieldException("daysAfterFinished", "To delete what has been finished, give both the days and at least one account.");
        }

        return rule.Describe().Length > 0
            ? rule
            : throw new BadHttpRequestException("A rule needs a limit: a number, days, a size, or days after finishing.");
    }

    public Task<RetentionPreview> PreviewAsync(Source source, RetentionRule rule) =>
        grains.Get<IRetentionGrain>().PreviewAsync(source, rule);

    /// <summary>Stores the rule, and has it applied at once.</summary>
    /// <returns>The task.</returns>
    public async Task<string> SaveAsync(Source source, RetentionRule rule)
    {
        await grains.Get<ISourceGrain>(source.Id).SetRetentionAsync(rule);
        return await grains.EnqueueAsync(RetentionTask.Request());
    }

    public Task RemoveAsync(Source source) => grains.Get<ISourceGrain>(source.Id).SetRetentionAsync(null);

    private static int? ReadNumber(string name, string? typed, int least, int most)
    {
        if (string.IsNullOrWhiteSpace(typed))
        {
            return null;
        }

        var isNumber = int.TryParse(typed, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= least && number <= most
            ? number
            : throw new FieldException(name, $"{name} must be a whole number from {least} to {most:N0}.");
    }

    private static long? ReadSize(string? typed)
    {
        if (string.IsNullOrWhiteSpace(typed))
        {
            return null;
        }

        var size = Amounts.ParseSize(typed);
        return size >= LeastSize
            ? size
            : throw new FieldException("keepSize", "keepSize must be a size with its unit, such as 500 MB or 20 GB.");
    }

    private async Task<List<string>> FindProfilesAsync(List<string> names)
    {
        var accounts = await ListAccountsAsync();
        var profiles = new List<string>();
        foreach (var name in names)
        {
            var account = accounts.Find(known => known.Name == Account.NameOf(name))
                ?? throw new FieldException("finishedBy", $"There is no account \"{Prose.Line(name, 40)}\".");
            profiles.Add(account.Profile);
        }

        return [.. profiles.Distinct()];
    }
}
