using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Hydro;

namespace ResInv.Cli.Commands;

internal static class StorageCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A result folder, or a table with x, z, depth, size and resistivity." };
        Option<string> siteFile = Flag.Required<string>("--site", "The law, units, boreholes and water table.", "SITE.toml"), folder = Flag.OutFolder();
        Option<PetrophysicalLaw?> law = Flag.Choice<PetrophysicalLaw>("--law", "A law for every unit, in place of the site's.");
        Option<int?> draws = Flag.Of<int?>("--draws", "Monte Carlo realisations; 0 for none. Default: the site's, else 1000.", "N");
        Option<int?> seed = Flag.Of<int?>("--seed", "Their seed. Default: the site's, else 1.", "N");
        Option<int?> dimension = Flag.Of<int?>("--dimension", "Whether a table is a section or a volume. Default: from its cells' places.", "2|3");
        Option<bool> json = Flag.Json(), noFigures = Flag.NoFigures();
        Command command = Flag.Command("storage", "Turn resistivity into porosity and stored groundwater, with its uncertainty.", "resinv storage out --site site.toml --out water");
        command.Add(model);
        Flag.AddAll(command, siteFile, folder, law, draws, seed, dimension, json, noFigures);
        var cpu = new CpuFlags(command);
        command.SetAction(parsed =>
        {
            var options = new StorageOptions { Threads = cpu.Read(parsed, terminal), Cancellation = terminal.Cancellation };
            Site site = SiteFile.Read(parsed.GetValue(siteFile)!);
            var source = ModelSource.Read(parsed.GetValue(model)!, parsed.GetValue(dimension));
            site = (parsed.GetValue(law) is { } chosen ? site.WithLaw(chosen) : site) with
            {
                Draws = parsed.GetValue(draws) ?? site.Draws,
                Seed = parsed.GetValue(seed) ?? site.Seed,
                Warnings = [.. source.Warnings, .. site.Warnings],
            };
            string directory = StorageFolder.Destination(parsed.GetValue(folder)!);
            OutputFolder.CheckWritable(directory);
            StoredResult about = Findings.About("Groundwater storage", parsed, [source.File, .. site.Inputs]);

            StorageResult result = Storage.Estimate(source.Model, site, options);
            JsonMap summary = StorageFolder.Write(directory, result, about, !parsed.GetValue(noFigures), source.Carried);
            Findings.Print(terminal, new ReportSection("") { Findings = [.. StorageReport.Findings(result)], Warnings = result.Warnings, Tables = [StorageReport.Totals(result)] }, parsed.GetValue(json) ? summary : null);
            terminal.Progress($"wrote {directory}" + (directory == parsed.GetValue(folder) ? "" : ", to leave the inversion's own summary and report as they are"));
        });
        return command;
    }
}
