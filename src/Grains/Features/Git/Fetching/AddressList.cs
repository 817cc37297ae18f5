using System.Text.RegularExpressions;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git.Fetching;

/// <summary>Adds a source for each repository in a text: a list, a column of a spreadsheet, or a script that clones them.</summary>
internal sealed partial class AddressList(SourceImport orders) : IImporter
{
    public const int Longest = 1 << 20;

    public string Kind => GitSource.Kind;

    /// <exception cref="FormatException">It names none.</exception>
    public static List<string> Read(string text) =>
        text.Split('\n', '\r').Select(line => Comment().Replace(line, "")).SelectMany(line => Separator().Split(line))
            .Where(word => Address().IsMatch(word)).Distinct().ToList() is [_, ..] addresses
            ? addresses
            : throw new FormatException("it has no address such as https://example.org/author/name");

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt) =>
        await AddAsync(
            await SourceImport.ReadAllAsync(paths, Longest, file => Read(TextFiles.Decode(file)), attempt.Cancel),
            attempt.Report,
            attempt.Cancel);

    /// <returns>One line on what was done.</returns>
    public Task<string> AddAsync(List<string> addresses, Action<double, string>? report, CancellationToken cancel) =>
        orders.AddAsync(Kind, "git source", addresses.ConvertAll(address => new ListedSource(address)), report, cancel);

    [GeneratedRegex(@"(^|\s)""?#.*")]
    private static partial Regex Comment();

    [GeneratedRegex("""[\s\uFEFF\u200B,;|"'“”‘’<>()\[\]]+""")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^([a-z+]+://|[\w.-]+@[\w.-]+:|[\w-]+(\.[\w-]+)+/).", RegexOptions.IgnoreCase)]
    private static partial Regex Address();
}
