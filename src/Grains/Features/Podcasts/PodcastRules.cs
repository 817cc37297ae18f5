using System.Globalization;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>What can be chosen for a podcast.</summary>
/// <param name="settings">Null for one with no source.</param>
internal sealed class PodcastRules(SourceSettings? settings)
{
    private const string Off = "off";
    private const string Fullest = "longest";

    private static readonly Rule NewestRule = new("newest", "Only the newest", "a number of episodes, or all", TidyCount)
    {
        Default = "all",
        Example = "10",
    };

    private static readonly Rule NotesRule =
        new("notes", "Field with the notes", $"one of: {Fullest}, {string.Join(", ", FeedReader.NoteFields.Keys)}", TidyField)
        {
            Default = Fullest,
            Example = "description",
        };

    private static readonly Rule ChannelRule = new("youtubeChannel", "YouTube channel", "a channel's address or @handle", TidyChannel)
    {
        Example = "@handle",
    };

    private static readonly Rule HoldRule = new(
        "holdBack", "Hold back for sponsors", "a time of up to 30 days such as 48h, or off", TidyHold)
    {
        Default = "48h",
        Example = "48h",
    };

    private static readonly Rule RadioRule = Rule.Switch("radio", "It is radio", isOn: false);
    private static readonly Rule CutRule = Rule.Switch("cutSponsors", "Serve copies without the sponsors", isOn: false);

    public static IReadOnlyList<Rule> All { get; } =
        [NewestRule, NotesRule, ChannelRule, HoldRule, RadioRule, CutRule, Rule.CookieHeader, Rule.UserAgent, Rule.Cookies];

    public int Newest => int.TryParse(settings?.Rule(NewestRule), CultureInfo.InvariantCulture, out var count) ? count : int.MaxValue;

    public bool IsRadio => settings?.IsOn(RadioRule) == true;

    public Uri? Channel => WebAddresses.Parse(settings?.Rule(ChannelRule));

    public TimeSpan Hold => (Channel is null ? null : Amounts.ParseTime(settings?.Rule(HoldRule) ?? HoldRule.Default!)) ?? TimeSpan.Zero;

    public bool MakesCopies => Channel is not null && settings!.IsOn(CutRule);

    /// <summary>Those of a removed source stay in its feed, whose addresses must not change.</summary>
    public bool ServesCopies => settings?.IsOn(CutRule) ?? true;

    public bool HoldsBack => Hold > TimeSpan.Zero || MakesCopies;

    /// <summary>The chosen field; where an item lacks it, the longest.</summary>
    public string? NotesOf(FeedItem item) =>
        item.Notes.GetValueOrDefault(settings?.Rule(NotesRule) ?? Fullest) ?? item.Notes.Values.MaxBy(notes => notes.Length);

    private static string? TidyCount(string typed) =>
        typed.ToLowerInvariant() is "all" or "0" ? "all"
        : int.TryParse(typed, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? $"{count}"
        : null;

    // Also by the element's own name, such as content:encoded.
    private static string? TidyField(string typed) => typed.Trim('<', '>').ToLowerInvariant() is var name && name == Fullest
        ? name
        : FeedReader.NoteFields.FirstOrDefault(field => field.Key == name || field.Value.Contains(name)).Key;

    private static string? TidyHold(string typed) =>
        typed.ToLowerInvariant() is Off or "none" or "false" or "0" or "0h" ? Off
        : Amounts.ParseTime(typed) is { TotalDays: <= 30 } ? typed.ToLowerInvariant()
        : null;

    private static string? TidyChannel(string typed)
    {
        try
        {
            return Secrets.WithoutLogin(YoutubeLink.Tidy(typed, prefersList: true).AbsoluteUri);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
