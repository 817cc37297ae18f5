namespace Lada.Grains.Library.Media.Endings;

/// <summary>What a file's container says about its end. The numbers are stored.</summary>
internal enum Ending
{
    /// <summary>Its format does not tell, or is not known.</summary>
    Unknown = 0,

    Whole = 1,

    /// <summary>It stops in the middle of a frame. A cut does that, but so do recordings of a stream.</summary>
    Ragged = 2,

    /// <summary>It states a length or a last part that it does not have.</summary>
    Cut = 3,
}
