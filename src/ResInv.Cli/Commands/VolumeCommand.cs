using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Compute;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats.Lines;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Reports.Volumes;

namespace ResInv.Cli.Commands;

internal static class VolumeCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("volume", "Build a volume from lines.", "resinv volume lines.csv --out site");
        var files = new Argument<string[]>("LINES")
        {
            Description = "A table of file,x1,y1,x2,y2; a .pro list; or the lines' own files, such as R2 protocols with one labelled --electrodes table.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = Flag.OutFolder();
        Option<VolumeMethod?> method = Flag.Choice<VolumeMethod>("--method", "One 3D inversion of all lines, or their 2D sections interpolated. Default: joint.");
        Option<double?> reach = Flag.Of<double?>("--reach", "For stack: how far to its side a line fills the volume. Default: two electrode spacings plus the depth.", "METRES");
        Option<bool> noFigures = Flag.NoFigures(), json = Flag.Json();
        command.Add(files);
        Flag.AddAll(command, output, method, reach, noFigures, json);
        var inversion = new InversionFlags(command);
        var input = new SurveyFlags(command);
        var quality = new QualityFlags(command);
        var anisotropy = new AnisotropyFlags(command);
        var devices = new DeviceFlags(command);
        Named("--azimuth").Hidden = true;
        Named("--topography").Description = "The ground's elevation over the whole area: XYZ points or an ESRI ASCII grid.";

        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            InversionOptions options = inversion.Read(parsed, terminal);
            var job = new VolumeJob
            {
                Folder = folder,
                Method = parsed.GetValue(method) ?? VolumeMethod.Joint,
                Reach = parsed.GetValue(reach),
                Quality = quality.Options(parsed),
                Fabric = anisotropy.Read(parsed, terminal),
                Threads = devices.Threads(parsed),
                Resume = parsed.GetValue<bool>("--resume"),
                Figures = !parsed.GetValue(noFigures),
                Lines = LineSetReader.Read(parsed.GetRequiredValue(files), input.Options(parsed)),
                Tell = terminal.Progress,
                Warn = terminal.Warn,
            };
            Survey all = job.Prepare();
            List<InputFile> reference = InputFile.Of(inversion.ReferenceFile);
            using ComputeDevice device = devices.Open(parsed, job.Method == VolumeMethod.Joint ? all : job.Lines.Lines.MaxBy(line => line.Survey.Readings.Count)!.Survey, terminal);
            OutputFolder.CheckWritable(folder);
            ResultWriter.WarmUp(job.Figures);

            StoredResult stored = job.Run(options with { Device = device });
            stored = stored with { Inputs = [.. stored.Inputs, .. reference], Command = Flag.Words(parsed) };
            ResultWriter.Write(folder, stored, job.Figures, job.AddFiles);
            job.DeleteCheckpoints();
            ResistivityModel unmasked = new(3, [.. stored.Model!.Cells.Where(cell => !double.IsNaN(cell.Resistivity))]);
            InversionFlags.Conclude(stored.Inversion! with { Model = unmasked }, folder, terminal);
            if (parsed.GetValue(json))
            {
                terminal.Output.WriteLine(ResultSummary.Of(stored));
            }
        });
        return command;

        Option Named(string name) => command.Options.First(option => option.Name == name);
    }
}
