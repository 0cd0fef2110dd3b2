using System.CommandLine;
using System.CommandLine.Invocation;

namespace ResInv.Cli;

/// <summary>A command's help, with its options grouped by topic.</summary>
internal sealed class TopicHelp(JobCommand command) : SynchronousCommandLineAction
{
    /// <summary>An option that is wider than this has its meaning on the next line.</summary>
    private const int NameWidth = 34;

    private const int PageWidth = 120;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        TextWriter page = parseResult.InvocationConfiguration.Output;
        page.WriteLine($"Description:\n  {command.Description}\n\n  Example:\n    {command.Example}\n".ReplaceLineEndings());
        page.WriteLine("Usage:");
        page.WriteLine($"  {string.Join(' ', ["resinv", command.Name, .. command.Arguments.Select(Usage), "[options]"])}");
        if (command.Arguments.Count > 0)
        {
            Heading(page, "Arguments");
            command.Arguments.ToList().ForEach(argument => Row(page, $"<{argument.Name}>", argument.Description!));
        }

        Heading(page, "Options");
        ILookup<string, Option> topics = command.Options.Where(option => !option.Hidden).ToLookup(command.TopicOf);
        Rows(page, topics[""]);
        Row(page, "-?, -h, --help", "Show this help.");
        foreach (IGrouping<string, Option> topic in topics.Where(topic => topic.Key.Length > 0))
        {
            Heading(page, topic.Key);
            Rows(page, topic);
        }

        return 0;
    }

    private static string Usage(Argument argument)
    {
        string word = $"<{argument.Name}>{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}";
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{word}]" : word;
    }

    private static void Heading(TextWriter page, string title) => page.WriteLine($"{Environment.NewLine}{title}:");

    private static void Rows(TextWriter page, IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            string names = string.Join(", ", option.Aliases.Prepend(option.Name));
            Row(
                page,
                string.IsNullOrEmpty(option.HelpName) ? names : $"{names} <{option.HelpName}>",
                option.Description + (option.Required ? " Required." : "")
            );
        }
    }

    private static void Row(TextWriter page, string name, string meaning)
    {
        string line = $"  {name} ";
        if (name.Length > NameWidth)
        {
            page.WriteLine(line.TrimEnd());
            line = "";
        }

        const int indent = NameWidth + 3;
        line = line.PadRight(indent);
        foreach (string word in meaning.Split(' '))
        {
            if (line.Length + word.Length >= PageWidth)
            {
                page.WriteLine(line);
                line = new string(' ', indent);
            }

            line += $" {word}";
        }

        page.WriteLine(line);
    }
}
