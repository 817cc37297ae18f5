namespace Lada.Grains.Library.Upstream;

/// <summary>Conditions on what is known of an item's site. Each takes the column that holds the item's id.</summary>
internal static class UpstreamSql
{
    /// <summary>A channel is listed in full once in 30 days, and a check may be some days late.</summary>
    public const int DaysTrusted = 45;

    public static string IsStillUpstream(string item) =>
        $"""
        EXISTS (SELECT FROM upstream_items u
            WHERE u.item_id = {item} AND NOT u.is_gone AND u.checked_at > now() - interval '{DaysTrusted} days')
        """;

    public static string IsOnlyHere(string item) => $"EXISTS (SELECT FROM upstream_items u WHERE u.item_id = {item} AND u.is_gone)";
}
