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

    private static string Spell(string member) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(member);
}
