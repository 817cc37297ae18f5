using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Http;

/// <summary>Takes logins out of what is shown, logged or sent on.</summary>
internal static partial class Secrets
{
    public const string Mask = "***";

    // Shorter values are settings, such as "en" or "1", and would be found in every word.
    private const int ShortestSecret = 5;

    /// <summary>Masks the given values and, in every address, the login and all parameters but a few that name a page.</summary>
    public static string Hide(string text, IEnumerable<string>? values = null)
    {
        foreach (var value in (values ?? []).Where(value => value.Length >= ShortestSecret).OrderByDescending(value => value.Length))
        {
            text = text.Replace(value, Mask, StringComparison.Ordinal);
        }

        return Parameter().Replace(Login().Replace(text, $"://{Mask}@"), $"${{name}}={Mask}");
    }

    public static string WithoutLogin(string address) => Login().Replace(address, "://");

    [GeneratedRegex(@"://[^/\s""]*@")]
    private static partial Regex Login();

    [GeneratedRegex(@"(?<name>[?&](?!(v|list|t|page|index)=)[\w.%\[\]-]{1,100})=[^&\s""')]+")]
    private static partial Regex Parameter();
}
