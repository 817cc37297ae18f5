namespace Lada.Grains.Library.UserState;

/// <summary>Whose progress it is.</summary>
internal static class Profiles
{
    /// <summary>Of the first account, and of whoever has not signed in. Stored with their progress, so it never changes.</summary>
    public const string Default = "default";

    private const string Key = "profile";

    /// <summary>Of the request that is being served. Orleans carries it along with every call, to any silo.</summary>
    public static string Current => RequestContext.Get(Key) as string ?? Default;

    public static void Use(string profile)
    {
        if (profile != Current)
        {
            RequestContext.Set(Key, profile);
        }
    }
}
