using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Compute;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Reports.Anisotropy;

namespace ResInv.Cli.Commands;

internal static class InvertCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("invert", "Invert a survey into a section or a volume.", "resinv invert line1.dat --out line1");
        var file = new Argument<string>("FILE") { Description = "The survey, as the instrument or another program wrote it." };
        Option<string> output = Flag.OutFolder();
        Option<int?> dimension = Flag.Dimension();
        Option<bool> noFigures = Flag.NoFigures(), json = Flag.Json();
        command.Add(file);
        Flag.AddAll(command, output, dimension, noFigures, json);
        var inversion = new InversionFlags(command);
        var input = new SurveyFlags(command);
        var quality = new QualityFlags(command);
        var anisotropy = new AnisotropyFlags(command);
        var devices = new DeviceFlags(command);

        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file), folder = parsed.GetRequiredValue(output);
            bool figures = !parsed.GetValue(noFigures);
            InversionOptions options = inversion.Read(parsed, terminal);
            AnisotropyStep? fabric = anisotropy.Read(parsed, terminal);
            Survey survey = (fabric?.Inversion is null ? null : SquareFile.ReadTable(path)?.ToSurvey()) ?? input.Read(parsed, path, terminal);

            // Over a strong fabric a negative apparent resistivity is valid.
            QualityOptions filters = quality.Options(parsed);
            QualityReport report = QualityFlags.Describe(QualityControl.Apply(survey, filters with { KeepNegative = filters.KeepNegative || fabric?.Inversion is not null }), terminal);
            survey = fabric?.Prepare(report.Kept) ?? report.Kept;
            options = fabric?.Amend(options) ?? options;
            List<InputFile> inputs = InputFile.Of([path, .. input.SideFiles, inversion.ReferenceFile]);
            using ComputeDevice device = devices.Open(parsed, survey, terminal);
            OutputFolder.CheckWritable(folder);
            ResultWriter.WarmUp(figures);

            CheckpointFile checkpoint = inversion.Checkpoint(parsed, folder, terminal);
            InversionResult result = Inverter.Run(survey, options with { Dimension = parsed.GetValue(dimension), Device = device, Checkpoint = checkpoint });
            StoredResult stored = new StoredResult
            {
                Title = Path.GetFileName(path),
                Inversion = result,
                Inputs = inputs,
                Command = Flag.Words(parsed),
            }.WithQuality(report);
            stored = fabric?.Describe(stored, figures) ?? stored;
            ResultWriter.Write(folder, stored, figures);
            checkpoint.Delete();
            InversionFlags.Conclude(result, folder, terminal);
            if (parsed.GetValue(json))
            {
                terminal.Output.WriteLine(ResultSummary.Of(stored));
            }
        });
        return command;
    }
}
