namespace Lada.Grains.Features.Wiki;

/// <param name="Program">kiwix-serve. A bare name is looked for on PATH.</param>
/// <param name="Upstream">A kiwix-serve that runs elsewhere, in place of Lada's own.</param>
/// <param name="Database">A connection string for the interlanguage links; null keeps them in Lada's database.</param>
internal sealed record WikiOptions(string Program, Uri? Upstream, string? Database, bool IsDemo);
