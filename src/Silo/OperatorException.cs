namespace Lada.Silo;

/// <summary>Something that whoever runs Lada can mend. It is shown as one line, with no stack trace.</summary>
internal sealed class OperatorException(string message) : Exception(message.ReplaceLineEndings(" "));
