using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Reports.Hydro;

namespace ResInv.Cli.Commands;

internal static class MrsCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("PROFILE") { Description = "Tables with top, bottom, water_content and a decay time in ms (t1, t2 or decay).", Arity = ArgumentArity.OneOrMore };
        Option<string?> tests = Flag.Of<string?>("--tests", "Pumping tests to fit C_T and Cy to: sounding, transmissivity, specific_yield.", "FILE");
        Option<double?> ct = Flag.Of<double?>("--ct", "The transmissivity factor C_T, in m/(s ms²).", "C");
        Option<Lithology?> lithology = Flag.Choice<Lithology>("--lithology", "Take C_T from the published table.");
        Option<WaterContentUnit?> ctUnit = Flag.Choice<WaterContentUnit>("--ct-unit", "The unit of water content that C_T goes with. Needed with --ct or --lithology.");
        Option<DecayTime?> decay = Flag.Choice<DecayTime>("--decay", "Whether the decay time is T1 or T2*. Default: from the column's name.");
        Option<int?> exponent = Flag.Of<int?>("--exponent", "The power of water content in the transmissivity. Default: 1.", "1|4");
        Option<double?> cy = Flag.Of<double?>("--cy", "Specific yield as a fraction of water content.", "FRACTION");
        Option<double?> retention = Flag.Of<double?>("--retention", "The specific retention, to take from water content.", "FRACTION");
        Option<string?> texture = Flag.Of<string?>("--texture", "Take the retention from a soil texture, such as sand or sandy-loam.", "NAME");
        Option<double?> compressibility = Flag.Of<double?>("--compressibility", "The skeleton's compressibility, for elastic storativity.", "PER_PA");
        Option<double?> top = Flag.Of<double?>("--top", "The depth of the water table, or of a confined aquifer's top. Default: 0.", "METRES");
        Option<double?> bottom = Flag.Of<double?>("--bottom", "The depth of the aquifer's base. Default: the profile's.", "METRES");
        Option<bool> confined = Flag.Of<bool>("--confined", "Report the yield as specific drainage."), json = Flag.Json(), noFigures = Flag.NoFigures();
        Option<WaterContentUnit?> unit = Flag.Choice<WaterContentUnit>("--water-content-unit", "The profiles' unit. Default: a fraction, unless the column says %.");
        Option<string> folder = Flag.OutFolder(required: false);
        Command command = Flag.Command("mrs", "Derive storage, conductivity and transmissivity from inverted magnetic resonance soundings.", "resinv mrs soundings.csv --tests pumping.csv --out mrs");
        command.Add(files);
        Flag.AddAll(command, folder, tests, ct, lithology, ctUnit, decay, exponent, cy, retention, texture, compressibility, top, bottom, confined, unit, json, noFigures);
        var cpu = new CpuFlags(command);
        command.SetAction(parsed =>
        {
            cpu.Read(parsed, terminal);
            MrsProfile[] profiles = [.. parsed.GetValue(files)!.SelectMany(file => MrsFile.ReadProfiles(file, parsed.GetValue(decay), parsed.GetValue(unit)))];
            MrsResult result = Mrs.Estimate(profiles, new MrsSettings
            {
                TransmissivityFactor = parsed.GetValue(ct),
                Lithology = parsed.GetValue(lithology),
                Decay = parsed.GetValue(decay),
                FactorUnit = parsed.GetValue(ctUnit),
                Exponent = parsed.GetValue(exponent) ?? 1,
                YieldFactor = parsed.GetValue(cy),
                Retention = parsed.GetValue(texture) is not { } soil ? parsed.GetValue(retention)
                    : parsed.GetValue(retention) is null ? MrsFile.RetentionOf(soil, cause => new InvalidInputException(cause))
                    : throw new InvalidInputException("give --retention or --texture, not both."),
                Compressibility = parsed.GetValue(compressibility),
                AquiferTop = parsed.GetValue(top) ?? 0,
                AquiferBottom = parsed.GetValue(bottom) ?? double.PositiveInfinity,
                Confined = parsed.GetValue(confined),
                Tests = parsed.GetValue(tests) is { } path ? MrsFile.ReadTests(path, profiles.Length == 1 ? profiles[0].Name : null) : [],
            });
            string? directory = parsed.GetValue(folder);
            JsonMap summary = directory is null ? MrsSummary.Of(result)
                : MrsFolder.Write(directory, result, Findings.About("Magnetic resonance soundings", parsed, [.. parsed.GetValue(files)!, parsed.GetValue(tests)]), !parsed.GetValue(noFigures));
            Findings.Print(terminal, MrsFolder.Section(result), parsed.GetValue(json) ? summary : null);
            if (directory is not null)
            {
                terminal.Progress($"wrote {directory}");
            }
        });
        return command;
    }
}
