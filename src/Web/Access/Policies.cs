namespace Lada.Web.Access;

/// <summary>Every route names one of these.</summary>
internal static class Policies
{
    public const string Public = "public";
    public const string Viewer = "viewer";

    /// <summary>Also the name of the role that passes it.</summary>
    public const string Admin = "admin";
}

/// <summary>Marks a POST that only reads, and so needs no form token.</summary>
internal sealed class ChangesNothing;
