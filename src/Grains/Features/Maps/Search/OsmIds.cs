using System.Globalization;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>osm2pgsql puts an object's type into its id: ways are negative, and relations lie below the ways.</summary>
internal static class OsmIds
{
    private const long FirstRelation = -100_000_000_000_000_000;

    public static string TypeOf(long id) => id switch
    {
        > 0 => "node",
        > FirstRelation => "way",
        _ => "relation",
    };

    public static long NumberOf(long id) => id > FirstRelation ? Math.Abs(id) : FirstRelation - id;

    /// <summary>Null unless the text is such as "N12", "W12" or "R12".</summary>
    public static long? Parse(string text)
    {
        if (text is not [var type, .. var digits]
            || !long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            || number is 0 or >= -FirstRelation)
        {
            return null;
        }

        return char.ToUpperInvariant(type) switch
        {
            'N' => number,
            'W' => -number,
            'R' => FirstRelation - number,
            _ => null,
        };
    }
}
