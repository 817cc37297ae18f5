using System.Text.Json.Serialization;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs.Sources;

/// <summary>What an admin has asked for: an address, and how to treat it. The property names are the stored format.</summary>
/// <param name="Url">It can hold a login.</param>
/// <param name="Rules">By name, as typed. One that is left at its default is absent.</param>
[GenerateSerializer, Immutable, Alias("order")]
internal sealed record SourceSettings(string Url, string? Directory, Dictionary<string, string> Rules)
{
    /// <summary>The admin's own address, where a site has since moved Url. Logins and private access stay with this one.</summary>
    [Id(0)] public string? Given { get; init; }

    /// <summary>The id of the library to download into; null if none was chosen.</summary>
    [Id(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Library { get; init; }

    public string? Rule(Rule rule) => Rules.GetValueOrDefault(rule.Name);

    public bool IsOn(Rule rule) => (Rule(rule) ?? rule.Default) == "true";

    /// <summary>With the secret ones masked.</summary>
    public Dictionary<string, string> ShownRules() =>
        Rules.ToDictionary(rule => rule.Key, rule => rule.Key == Sources.Rule.CookieHeader.Name ? Secrets.Mask : rule.Value);

    /// <summary>"user:password" as it stands in the address; empty if there is none.</summary>
    public string Login() => new Uri(Given ?? Url).UserInfo;

    /// <summary>These settings at the address of others for the same source, or null if that brings no new login.</summary>
    public SourceSettings? WithLoginOf(SourceSettings other) =>
        other.Login() == "" || other.Login() == Login() ? null : this with { Url = other.Url, Given = null };

    public bool HasSameRules(SourceSettings other) =>
        Directory == other.Directory && Library == other.Library && Rules.ToHashSet().SetEquals(other.Rules);
}
