using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using ResInv.Workflows;

namespace ResInv.Cli;

/// <summary>Says briefly what is wrong with a command line, and what may have been meant.</summary>
internal static class UsageErrors
{
    public static bool Any(ParseResult parsed) =>
        parsed.Errors.Count > 0 || (parsed.Action is not (HelpAction or TopicHelp) && Swallowed(parsed).Any());

    public static void Explain(ParseResult parsed, Terminal terminal)
    {
        Command command = parsed.CommandResult.Command;
        string[] known =
        [
            .. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)),
            .. command.Subcommands.Select(sub => sub.Name),
        ];
        string? stray = Swallowed(parsed).Concat(parsed.UnmatchedTokens).FirstOrDefault();
        if (stray is not null)
        {
            string what =
                stray.StartsWith('-') ? "unknown option"
                : command is RootCommand ? "unknown command"
                : "unexpected argument";
            terminal.Fail($"{what} '{stray}'.{JobCatalogue.Suggest(stray.Split('=')[0], known)}");
        }
        else
        {
            foreach (ParseError error in parsed.Errors)
            {
                terminal.Fail(error.Message);
            }
        }

        terminal.Progress($"See 'resinv {(command is RootCommand ? "" : command.Name + " ")}--help'.");
    }

    // The parser takes a mistyped option for a file's name.
    private static IEnumerable<string> Swallowed(ParseResult parsed) =>
        parsed.CommandResult.Tokens.Select(token => token.Value).Where(word => word.StartsWith("--", StringComparison.Ordinal));
}
