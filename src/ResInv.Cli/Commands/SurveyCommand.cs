using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats;

namespace ResInv.Cli.Commands;

internal static class SurveyCommand
{
    /// <summary>The collinear arrays, in the order of <see cref="ArrayType"/>, and the square.</summary>
    private enum ArrayName
    {
        Wenner,
        Schlumberger,
        DipoleDipole,
        Gradient,
        PoleDipole,
        PolePole,
        Square,
    }

    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("survey", "Generate a measuring sequence.", "resinv survey --array wenner --electrodes 48 --spacing 2 --out line.csv");
        Option<ArrayName?> array = Flag.Choice<ArrayName>("--array", "The electrode array.");
        Option<int?> electrodes = Flag.Of<int?>("--electrodes", "How many electrodes the line has.", "N");
        Option<double?> spacing = Flag.Of<double?>("--spacing", "Their spacing.", "METRES");
        Option<int?> separation = Flag.Of<int?>("--max-separation", "The greatest n, in dipole lengths. Default: 8.", "N");
        Option<int?> dipole = Flag.Of<int?>("--max-dipole", "The longest dipole, in spacings. Default: 1, or all that fit for wenner, gradient and pole-pole.", "N");
        Option<string?> sides = Flag.Of<string?>("--sides", "For squares: the side lengths, such as 5,10,25.", "A,A,...");
        Option<double?> step = Flag.Of<double?>("--azimuth-step", "For squares: the turn between them. Default: 15.", "DEGREES");
        Option<string?> centre = Flag.Of<string?>("--centre", "For squares: where the centre lies. Default: 0,0.", "X,Y");
        Option<bool> gamma = Flag.Of<bool>("--gamma", "For squares: add the diagonal readings.");
        Option<string> output = Flag.Required<string>("--out", "The file to write; .csv is the reading table, and .ohm or .dat the unified format.", "FILE");
        array.Required = true;
        Flag.AddAll(command, array, electrodes, spacing, separation, dipole, sides, step, centre, gamma, output);

        command.SetAction(parsed =>
        {
            bool square = parsed.GetValue(array) == ArrayName.Square;
            Option[] foreign = square ? [electrodes, separation, dipole] : [sides, step, centre, gamma];
            if (Array.Find(foreign, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            {
                throw new InvalidInputException($"{given.Name} does not apply to {(square ? "squares" : "a line")}.");
            }

            Survey survey = square ? Squares(parsed) : Sequences.Line(
                (ArrayType)parsed.GetValue(array)!.Value,
                parsed.GetValue(electrodes) ?? throw new InvalidInputException("a line needs --electrodes."),
                parsed.GetValue(spacing) ?? throw new InvalidInputException("a line needs --spacing."),
                parsed.GetValue(separation) ?? 8,
                parsed.GetValue(dipole));
            foreach (string note in SurveyFile.Write(parsed.GetRequiredValue(output), survey))
            {
                terminal.Progress($"note: {note}");
            }

            terminal.Progress($"Wrote {survey.Readings.Count} readings on {survey.Electrodes.Count} electrodes to {parsed.GetValue(output)}.");
        });
        return command;

        Survey Squares(ParseResult parsed)
        {
            double[] lengths = NumberList.Read(parsed, sides) ?? [parsed.GetValue(spacing) ?? throw new InvalidInputException("squares need --sides, such as 5,10,25.")];
            (double x, double y) = NumberList.Pair(parsed, centre) ?? (0, 0);
            return SquareArray.Sounding(lengths, parsed.GetValue(step) ?? 15, x, y, parsed.GetValue(gamma));
        }
    }
}
