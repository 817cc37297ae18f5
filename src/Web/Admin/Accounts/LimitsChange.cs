using System.ComponentModel;
using System.Text.Json.Serialization;
using Lada.Grains.Library.Libraries;

namespace Lada.Web.Admin.Accounts;

/// <summary>The limits in a request to the API. A list that is null means all, and one that is left out stays as it is.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal record LimitsChange
{
    private bool hasLibraries;
    private bool hasSections;

    [Description("The ids of the libraries that it may see; null for all.")]
    public string[]? Libraries
    {
        get;
        set
        {
            field = value;
            hasLibraries = true;
        }
    }

    [Description("The ids of the sections that it may use; null for all.")]
    public string[]? Sections
    {
        get;
        set
        {
            field = value;
            hasSections = true;
        }
    }

    [Description("Whether it may change the tags and the playlists that others see too.")]
    public bool? MayChangeShared { get; set; }

    public bool ChangesLimits() => hasLibraries || hasSections || MayChangeShared is not null;

    public AccessLimits ApplyTo(AccessLimits limits) => new()
    {
        Libraries = hasLibraries ? Libraries : limits.Libraries,
        Sections = hasSections ? Sections : limits.Sections,
        MayChangeShared = MayChangeShared ?? limits.MayChangeShared,
    };
}
