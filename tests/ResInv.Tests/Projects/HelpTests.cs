using System.Text.RegularExpressions;
using ResInv.Tests.Support;

namespace ResInv.Tests.Projects;

public sealed partial class HelpTests
{
    public static TheoryData<string> Commands =>
        [.. Listed().Matches(Workspace.Succeed("--help").Output.Split("Commands:")[1]).Select(match => match.Groups[1].Value)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void HelpHasAnExampleOfOptionsThatExist(string command)
    {
        string help = Workspace.Succeed(command, "--help").Output;
        Assert.Matches($@"Examples?:\s+resinv {command}\b", help);
        string example = help[help.IndexOf("Example", StringComparison.Ordinal)..help.IndexOf("Usage:", StringComparison.Ordinal)];
        Assert.Subset(Options(command).ToHashSet(), OptionName().Matches(example).Select(match => match.Value).ToHashSet());
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void AMistypedOptionGetsASuggestion(string command) => Assert.All(Options(command).Where(option => option != "--help"), option =>
        {
            Outcome outcome = Workspace.Resinv(command, option + option[^1]);
            Assert.Equal(2, outcome.ExitCode);
            Assert.Contains($"Did you mean '{option}'?", outcome.Error, StringComparison.Ordinal);
        });

    [Fact]
    public void AMistypedCommandGetsASuggestion() =>
        Assert.Contains("Did you mean 'invert'?", Workspace.Resinv("invret", "line.dat").Error, StringComparison.Ordinal);

    private static IEnumerable<string> Options(string command) =>
        Workspace
            .Succeed(command, "--help")
            .Output.Split("Options:")[1]
            .Split('\n')
            .Where(line => line.StartsWith("  -", StringComparison.Ordinal))
            .SelectMany(line => OptionName().Matches(line.Trim().Split("  ")[0]))
            .Select(match => match.Value);

    [GeneratedRegex(@"^  ([a-z]+)\b", RegexOptions.Multiline)]
    private static partial Regex Listed();

    [GeneratedRegex("--[a-z][a-z0-9-]*")]
    private static partial Regex OptionName();
}
