namespace Lada.Grains.Downloads.Orders;

/// <summary>What an admin has asked for: an address, and how to treat it. The property names are the stored format.</summary>
/// <param name="Url">It can hold a login.</param>
/// <param name="Rules">By name, as typed. One that is left at its default is absent.</param>
[GenerateSerializer, Immutable, Alias("order")]
internal sealed record Order(string Url, string? Directory, Dictionary<string, string> Rules)
{
    public string? Rule(Rule rule) => Rules.GetValueOrDefault(rule.Name);

    public bool IsOn(Rule rule) => (Rule(rule) ?? rule.Default) == "true";

    public bool HasSameRules(Order other) => Directory == other.Directory && Rules.ToHashSet().SetEquals(other.Rules);
}
