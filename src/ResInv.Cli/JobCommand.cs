using System.CommandLine;
using System.CommandLine.Parsing;
using ResInv.Core;
using ResInv.Workflows;
using ResInv.Workflows.Settings;

namespace ResInv.Cli;

/// <summary>A job as a command: its settings become flags, and its progress goes to the terminal.</summary>
internal sealed class JobCommand : Command
{
    private readonly Job _job;
    private readonly List<(Setting Setting, Symbol Symbol)> _symbols = [];
    private readonly Option<string>? _output;
    private readonly Option<bool>? _json;

    public JobCommand(Job job, Terminal terminal)
        : base(job.Description.Name, job.Description.Summary)
    {
        _job = job;
        if (job.Description.Output is { } output)
        {
            Add(
                _output = new("--out")
                {
                    Description = output.Help,
                    HelpName = output.ValueName,
                    Required = output.IsRequired,
                }
            );
        }

        if (job.Description.HasJson)
        {
            Add(_json = new("--json") { Description = "Print one JSON object, and nothing else, to standard output." });
        }

        foreach (Setting setting in job.Description.Settings)
        {
            _symbols.Add((setting, setting.IsArgument ? AddArgument(setting) : AddOption(setting)));
        }

        SetAction(parsed => Run(parsed, terminal));
    }

    public string Example => _job.Description.Example;

    /// <summary>How a message names a setting on the command line.</summary>
    public static string Spell(SettingName setting) => setting.Value is null ? $"--{setting.Name}" : $"--{setting.Name} {setting.Value}";

    /// <summary>The heading that an option stands under; empty for the command line's own.</summary>
    public string TopicOf(Option option) => _symbols.Find(pair => pair.Symbol == option).Setting?.Topic ?? "";

    private static ArgumentArity ArityOf(Setting setting, bool required) =>
        setting.Kind.Words == int.MaxValue
            ? (required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore)
            : new ArgumentArity(required ? setting.Kind.Words : 0, setting.Kind.Words);

    private Argument AddArgument(Setting setting)
    {
        Argument argument =
            setting.Kind.Words > 1 ? new Argument<string[]>(setting.Kind.ValueName) : new Argument<string>(setting.Kind.ValueName);
        (argument.Description, argument.Arity) = (setting.Help, ArityOf(setting, setting.IsRequired));
        Add(argument);
        return argument;
    }

    // Values stay text, for the setting to read, so that every front end takes the same ones.
    private Option AddOption(Setting setting)
    {
        string flag = $"--{setting.Name}";
        Option option = setting.Kind.Words switch
        {
            0 => new Option<bool>(flag),
            1 => new Option<string>(flag),
            _ => new Option<string[]>(flag)
            {
                Arity = ArityOf(setting, true),
                AllowMultipleArgumentsPerToken = setting.Kind.Words < int.MaxValue,
            },
        };
        (option.Description, option.HelpName, option.Required, option.Hidden) = (
            setting.Help,
            setting.Kind.ValueName,
            setting.IsRequired,
            setting.IsHidden
        );
        if (setting.Alias is not null)
        {
            option.Aliases.Add($"--{setting.Alias}");
        }

        Add(option);
        return option;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        foreach ((Setting setting, Symbol symbol) in _symbols)
        {
            if (parsed.GetResult(symbol) is { } given and (OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 }))
            {
                _job.Set(setting.Name, [.. given.Tokens.Select(token => token.Value)]);
            }
        }

        _job.CommandLine = ["resinv", .. parsed.Tokens.Select(token => token.Value)];
        var progress = new TerminalProgress(terminal, _json is not null && parsed.GetValue(_json));
        _job.Perform(_output is null ? null : parsed.GetValue(_output), progress, terminal.Cancellation);
        return progress.Status switch
        {
            JobStatus.Done => 0,
            JobStatus.BadInput => Program.BadInput,
            _ => Program.Failure,
        };
    }
}
