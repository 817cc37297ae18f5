using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.UserState;

/// <summary>The parameter with which any list leaves out what the viewer has watched.</summary>
internal static class UnwatchedFilter
{
    public const string Parameter = "unwatched";

    public static bool WantsUnwatched(this HttpRequest request) => request.Switch(Parameter);

    /// <summary>A list's row of orders, with the filter at its start.</summary>
    public static RazorSlice Chips(IReadOnlyList<Choice>? orders = null, string label = "Unwatched") =>
        new Library_UserState_FilterChips { Model = (orders ?? [], label) };

    /// <summary>For a list of which the filter has left nothing.</summary>
    public static RazorSlice NothingLeft(
        HttpRequest request) => new Notice("tick", "Nothing new here", "You have been through all of these.")
        {
            Action = (request.With((Parameter, null), ("page", null)), "Show all"),
            IsWholePage = false,
        }.ToSlice();
}
