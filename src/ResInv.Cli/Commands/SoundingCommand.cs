using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Core;
using ResInv.Core.Soundings;
using ResInv.Formats.Results;
using ResInv.Reports.Soundings;

namespace ResInv.Cli.Commands;

internal static class SoundingCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A sounding table, a layers.csv, a list of either, or a section or volume (a result folder or model.csv)." };
        Option<string> folder = Flag.OutFolder();
        Option<int?> layers = Flag.Of<int?>("--layers", "The number of layers, with the half-space. Default: as many as the data justify.", "N");
        Option<bool> smooth = Flag.Of<bool>("--smooth", "Give the smooth model as the result."), robust = Flag.Of<bool>("--robust", "Give less weight to outliers.");
        Option<double?> error = Flag.Of<double?>("--error", "The relative error of every reading. Default: the table's, or 0.03.", "F");
        Option<SegmentLevel?> segments = Flag.Choice<SegmentLevel>("--segments", "The level to which overlapping MN segments are shifted. Default: mean.");
        Option<string?> model = Flag.Of<string?>("--model", "Do not invert: simulate FILE's spacings over these layers.", "LAYERS.csv");
        Option<double?> noise = Flag.Of<double?>("--noise", "Relative noise on a simulation. Default: none.", "F");
        Option<int?> seed = Flag.Of<int?>("--seed", "The seed of that noise. Default: 1.", "N");
        Option<bool> json = Flag.Json(), noFigures = Flag.NoFigures();
        Command command = Flag.Command("sounding", "Invert vertical soundings, and derive protection, storage and transmissivity.", "resinv sounding examples/sounding/limestone.csv --out sounding --layers 4");
        command.Add(file);
        Flag.AddAll(command, folder, layers, smooth, error, robust, segments);
        var aquifer = new AquiferFlags(command);
        Flag.AddAll(command, model, noise, seed, json, noFigures);
        var cpu = new CpuFlags(command);
        command.SetAction(parsed =>
        {
            var run = new SoundingRun(parsed.GetValue(file)!, parsed.GetValue(folder)!)
            {
                Inversion = new SoundingOptions
                {
                    Layers = parsed.GetValue(layers),
                    Smooth = parsed.GetValue(smooth),
                    RelativeError = parsed.GetValue(error),
                    Robust = parsed.GetValue(robust),
                    Segments = parsed.GetValue(segments) ?? SegmentLevel.Mean,
                },
                Aquifer = aquifer.Read(parsed),
                BoundaryFile = parsed.GetValue(aquifer.Boundary),
                PumpingTestFile = parsed.GetValue(aquifer.Wells),
                Figures = !parsed.GetValue(noFigures),
                Threads = cpu.Read(parsed, terminal),
                Command = Flag.Words(parsed),
            };
            StoredResult result = parsed.GetValue(model) is { } earth ? run.Simulate(earth, parsed.GetValue(noise) ?? 0, parsed.GetValue(seed) ?? 1)
                : (parsed.GetValue(noise) ?? parsed.GetValue(seed)) is null ? run.Interpret(terminal.Cancellation)
                : throw new InvalidInputException("--noise and --seed belong to a simulation, which needs --model. For the readings' error, use --error.");
            Findings.Print(terminal, result, run.Folder, parsed.GetValue(json));
        });
        return command;
    }
}
