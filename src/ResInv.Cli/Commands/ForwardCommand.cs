using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;

namespace ResInv.Cli.Commands;

internal static class ForwardCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("forward", "Simulate a survey over an earth model.", "resinv forward --survey line.csv --model earth.toml --noise 0.02 --out simulated.csv");
        Option<string> surveyFile = Flag.Required<string>("--survey", "The electrodes and readings, in any survey format.", "FILE");
        Option<string> modelFile = Flag.Required<string>("--model", "The earth model.", "TOML");
        Option<string> output = Flag.Required<string>("--out", "The file to write; .csv is the reading table, and .ohm or .dat the unified format.", "FILE");
        Option<double> noise = Flag.Of<double>("--noise", "The relative noise to add, such as 0.02.", "FRACTION");
        Option<int?> seed = Flag.Of<int?>("--seed", "The seed of the noise. Default: 1.", "N");
        Option<int?> dimension = Flag.Dimension();
        Option<double?> cells = Flag.Of<double?>("--cells-per-spacing", "How fine the grid is. Default: 8 in 2D, and up to 6 in 3D.", "N");
        Option<long?> memory = Flag.MaxMemory();
        Flag.AddAll(command, surveyFile, modelFile, output, noise, seed, dimension, cells, memory);
        var input = new SurveyFlags(command);
        var devices = new DeviceFlags(command);

        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            SurveyFormat format = SurveyFile.FormatOf(path);
            EarthModel earth = EarthModelFile.Read(parsed.GetRequiredValue(modelFile));
            Survey survey = input.Read(parsed, parsed.GetRequiredValue(surveyFile), terminal);
            AtomicFile.CheckWritable(path);

            using ComputeDevice device = devices.Open(parsed, survey, terminal);
            SimulationResult result = Simulator.Run(survey, earth, new SimulationOptions
            {
                Noise = parsed.GetValue(noise),
                Seed = parsed.GetValue(seed) ?? 1,
                Dimension = parsed.GetValue(dimension),
                CellsPerSpacing = parsed.GetValue(cells),
                MaxMemoryBytes = parsed.GetValue(memory),
                Device = device,
            });
            List<string> warnings = [.. result.Warnings];
            if (format == SurveyFormat.Table)
            {
                AtomicFile.WriteVia(path, temporary => ReadingTable.Write(temporary, result.Survey, result.GeometricFactors));
            }
            else
            {
                warnings.AddRange(SurveyFile.Write(path, result.Survey, format));
            }

            warnings.ForEach(terminal.Warn);
            terminal.Progress($"Simulated {survey.Readings.Count} readings on a {result.Dimension}D grid of {result.Nodes} nodes ({device.Kind}), and wrote {path}.");
        });
        return command;
    }
}
