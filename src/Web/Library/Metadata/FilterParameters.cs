using System.ComponentModel;
using System.Globalization;
using Lada.Grains.Library.Metadata;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Mvc;

namespace Lada.Web.Library.Metadata;

/// <summary>The parameters that narrow a list of movies or series.</summary>
internal sealed class FilterParameters
{
    private const int LongestName = 200;

    [FromQuery(Name = "genre")]
    public string? Genre { get; set; }

    [FromQuery(Name = "year")]
    public string? Year { get; set; }

    [FromQuery(Name = "collection")]
    public string? Collection { get; set; }

    [FromQuery(Name = "person"), Description("Someone who acts in it, directs it or writes it.")]
    public string? Person { get; set; }

    public WorkFilter ToFilter() => new(
        Forms.OneLine(Genre, "genre", LongestName),
        ReadYear(Year),
        Forms.OneLine(Collection, "collection", LongestName),
        Forms.OneLine(Person, "person", LongestName));

    private static int? ReadYear(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var year)
            ? year
            : throw new BadHttpRequestException("year must be a number such as 1999.");
    }
}
