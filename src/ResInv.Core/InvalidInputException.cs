namespace ResInv.Core;

/// <summary>A file, setting or survey cannot be used. The message is written for the user, and names the place and the cause.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Describes bad input.</summary>
    /// <param name="cause">What is wrong and, where possible, how to mend it.</param>
    /// <param name="file">The file at fault, if any.</param>
    /// <param name="line">The line at fault, from 1; 0 if there is none.</param>
    public InvalidInputException(string cause, string? file = null, int line = 0)
        : base(
            string.IsNullOrEmpty(file) ? cause
            : line > 0 ? $"{file}, line {line}: {cause}"
            : $"{file}: {cause}"
        )
    {
        (Cause, File, Line) = (cause, file, line);
    }

    /// <summary>Describes a bad setting.</summary>
    /// <param name="setting">The setting at fault, with whose name the message begins.</param>
    /// <param name="complaint">The rest of the sentence, such as "must be above 0."</param>
    public InvalidInputException(SettingName setting, string complaint)
        : this($"{setting} {complaint}")
    {
        Setting = setting;
    }

    /// <summary>The setting at fault, if one alone is.</summary>
    public SettingName? Setting { get; }

    /// <summary>The message without its place.</summary>
    public string Cause { get; }

    /// <summary>The file at fault, if any.</summary>
    public string? File { get; }

    /// <summary>The line at fault, from 1; 0 if there is none.</summary>
    public int Line { get; }
}
