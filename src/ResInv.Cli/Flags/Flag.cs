using System.CommandLine;
using ResInv.Core;

namespace ResInv.Cli.Flags;

/// <summary>The commands' common parts.</summary>
internal static class Flag
{
    /// <summary>A command whose help shows an example.</summary>
    public static Command Command(string name, string description, string example) => new(name, $"{description}\n\nExample:\n  {example}");

    public static Option<T> Of<T>(string name, string description, string? valueName = null) => new(name) { Description = description, HelpName = valueName };

    public static Option<T> Required<T>(string name, string description, string valueName) => new(name) { Description = description, HelpName = valueName, Required = true };

    /// <summary>An option that takes a member of an enum, spelt in lower case with hyphens. It is null when not given.</summary>
    public static Option<T?> Choice<T>(string name, string description) where T : struct, Enum => new(name)
    {
        Description = description,
        HelpName = string.Join('|', Array.ConvertAll(Enum.GetNames<T>(), Spell)),
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = argument =>
        {
            string typed = argument.Tokens[0].Value;
            string[] names = Array.ConvertAll(Enum.GetNames<T>(), Spell);
            int index = Array.IndexOf(names, typed.ToLowerInvariant());
            if (index < 0)
            {
                argument.AddError($"{name} is one of {string.Join(", ", names)}, not '{typed}'.{Spelling.Suggest(typed, names)}");
                return null;
            }

            return Enum.GetValues<T>()[index];
        },
    };

    public static Option<string> OutFolder(bool required = true) => new("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = required };

    public static Option<bool> Json() => Of<bool>("--json", "Print one JSON object, and nothing else, to standard output.");

    public static Option<bool> NoFigures() => Of<bool>("--no-figures", "Skip the figures and the report.");

    public static Option<int?> Dimension() => Of<int?>("--dimension", "Model in 2D or 3D. Default: the survey's own dimension.", "2|3");

    /// <summary>Gives bytes.</summary>
    public static Option<long?> MaxMemory() => new("--max-memory")
    {
        Description = "The most memory to take, such as 4GB or 500MB. Default: most of the device's.",
        HelpName = "SIZE",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = argument =>
        {
            long? bytes = MemorySize.Parse(argument.Tokens[0].Value);
            if (bytes is null)
            {
                argument.AddError($"--max-memory takes a size with its unit, such as 4GB or 500MB, not '{argument.Tokens[0].Value}'.");
            }

            return bytes;
        },
    };

    public static void AddAll(Command command, params Option[] options) => Array.ForEach(options, command.Add);

    /// <summary>The command line, from "resinv" on.</summary>
    public static string[] Words(ParseResult parsed) => ["resinv", .. parsed.Tokens.Select(token => token.Value)];

    private static string Spell(string member) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(member);
}
