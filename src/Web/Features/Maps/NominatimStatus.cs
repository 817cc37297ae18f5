using System.Globalization;
using System.Text.Json.Nodes;
using Lada.Grains.Features.Maps;
using Lada.Grains.Platform.Database;

namespace Lada.Web.Features.Maps;

/// <summary>Says whether the search works. As in Nominatim, a fault in JSON still has HTTP 200.</summary>
internal static class NominatimStatus
{
    private const int NoDatabase = 700;
    private const int NoImport = 705;

    public static async Task<IResult> AnswerAsync(IServiceProvider services, bool asJson)
    {
        if (!await services.GetRequiredService<DatabasePulse>().AnswersAsync())
        {
            return Fault(NoDatabase, "Database connection failed", StatusCodes.Status500InternalServerError, asJson);
        }

        var data = await services.GetRequiredService<Atlas>().RequireAsync();
        if (data.Import is not { } import)
        {
            // A Lada without a map is not broken, but a monitor of the search must still see a failure.
            return Fault(NoImport, "No map data has been imported", StatusCodes.Status404NotFound, asJson);
        }

        var time = import.DataTime ?? import.ImportedAt;
        var updated = time.ToString("yyyy-MM-ddTHH:mm:ss+00:00", CultureInfo.InvariantCulture);
        return asJson
            ? Results.Json(new JsonObject { ["status"] = 0, ["message"] = "OK", ["data_updated"] = updated })
            : Results.Text("OK");
    }

    private static IResult Fault(int status, string message, int httpStatus, bool asJson) => asJson
        ? Results.Json(new JsonObject { ["status"] = status, ["message"] = message })
        : Results.Text($"ERROR: {message}", statusCode: httpStatus);
}
