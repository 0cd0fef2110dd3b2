using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Numerics;
using ResInv.Core.Polarisation;
using ResInv.Core.Surveys;

namespace ResInv.Core.Forward;

/// <summary>Settings for a simulation.</summary>
public sealed record SimulationOptions
{
    /// <summary>
    /// The standard deviation of log-normal noise, as a fraction. It also becomes each reading's error, and its chargeability's.
    /// </summary>
    public double Noise { get; init; }

    /// <summary>The seed of the noise.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>2 or 3. By default 2 where both the survey and the earth allow it.</summary>
    public int? Dimension { get; init; }

    /// <summary>Grid cells per electrode spacing, in place of the automatic choice.</summary>
    public double? CellsPerSpacing { get; init; }

    /// <summary>The most memory to take, in bytes. By default, most of the device's.</summary>
    public long? MaxMemoryBytes { get; init; }

    /// <summary>Where to compute; by default, on all cores of the CPU.</summary>
    public ComputeDevice? Device { get; init; }

    /// <summary>Stops the simulation, even in the middle of a factorisation.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>A simulated survey.</summary>
public sealed class SimulationResult
{
    internal SimulationResult() { }

    /// <summary>The survey with simulated resistances, and chargeabilities if the earth has any.</summary>
    public Survey Survey { get; internal init; } = null!;

    /// <summary>Each reading's geometric factor in metres, allowing for topography.</summary>
    public IReadOnlyList<double> GeometricFactors { get; internal init; } = [];

    /// <summary>2 for 2.5D modelling, or 3.</summary>
    public int Dimension { get; internal init; }

    /// <summary>The size of the grid.</summary>
    public long Nodes { get; internal init; }

    /// <summary>What limits the result's accuracy, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>Simulates surveys over a known earth.</summary>
public static class Simulator
{
    /// <summary>Computes the readings of a survey on a grid that follows the earth's interfaces.</summary>
    /// <exception cref="InvalidInputException">The survey, the earth or a setting cannot be used.</exception>
    public static SimulationResult Run(Survey survey, EarthModel earth, SimulationOptions? options = null)
    {
        options ??= new SimulationOptions();
        Check(earth, options);
        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu() : null;
        var resources = new Resources(options.Device ?? own!, options.MaxMemoryBytes) { Cancellation = options.Cancellation };

        List<string> warnings = [];
        var site = new SimulationSite(survey, earth, options, resources, warnings);
        (Layout layout, Grid grid) = (site.Layout, site.Grid);
        MemoryPlan plan = MemoryPlan.ForPrediction(resources, layout, grid);
        Wavenumbers wavenumbers = GridCorrection.WavenumbersFor(layout, GridCorrection.Precise, site.Anisotropy);
        double[]? uniform = GridCorrection.UniformResponse(resources, layout, GridCorrection.FinerGrid(layout, site.Design));
        using var forward = new ForwardOperator(resources.Device, layout, grid, wavenumbers, plan, options.Cancellation);
        uniform ??= GridCorrection.UniformResponse(layout, forward);
        double[] correction = site.AtElectrodes.IsIsotropic
            ? GridCorrection.Factors(layout, uniform, forward.Predict(Tensor.Isotropic(1)))
            : GridCorrection.LevelFactors(layout, forward, site.AtElectrodes);
        double[] resistances = forward.Predict(site.Conductivity());

        var random = new Random(options.Seed);
        Reading[] readings =
        [
            .. survey.Readings.Select(
                (reading, d) =>
                    new Reading(reading.A, reading.B, reading.M, reading.N)
                    {
                        Resistance = resistances[d] * correction[d] * Math.Exp(options.Noise * random.NextNormal()),
                        RelativeError = options.Noise > 0 ? options.Noise : double.NaN,
                        Line = reading.Line,
                    }
            ),
        ];
        if (earth.IsChargeable)
        {
            double[] charged = forward.Predict(site.Conductivity(Seigel.Charged(earth)));
            for (int d = 0; d < readings.Length; d++)
            {
                double value = Seigel.Apparent(resistances[d], charged[d]),
                    error = options.Noise * Math.Abs(value);
                readings[d] = readings[d] with
                {
                    Ip = IpValue.Of(IpKind.Chargeability, value + (error * random.NextNormal()), error, IpTiming.Unknown),
                };
            }
        }

        return new SimulationResult
        {
            Survey = survey with { Readings = readings },
            GeometricFactors =
                !site.IsStretched ? Array.ConvertAll(uniform, response => 1 / response)
                : layout.IsFlat ? [.. survey.Readings.Select(survey.HalfSpaceFactor)]
                : Run(survey, new EarthModel(1), options with { Dimension = null, Device = resources.Device }).GeometricFactors,
            Dimension = layout.Dimension,
            Nodes = grid.Shape.Nodes,
            Warnings = warnings,
        };
    }

    private static void Check(EarthModel earth, SimulationOptions options)
    {
        if (options.Noise is not (>= 0 and < 1))
        {
            throw new InvalidInputException($"noise is a fraction from 0 up to 1 (0.02 for 2 %), not {options.Noise}.");
        }

        if (options.CellsPerSpacing is not (null or (>= 1 and <= 64)))
        {
            throw new InvalidInputException($"cells per spacing run from 1 to 64, not {options.CellsPerSpacing}.");
        }

        if (!earth.Bodies.Select(body => body.Chargeability).Append(earth.Chargeability).All(value => value is >= 0 and < Seigel.Whole))
        {
            throw new InvalidInputException("every chargeability of an earth model must lie from 0 up to 1000 mV/V.");
        }

        foreach (Resistivity rho in earth.Bodies.Select(body => body.Resistivity).Append(earth.Background))
        {
            if (!(rho.Longitudinal > 0 && rho.Transverse > 0 && double.IsFinite(rho.Longitudinal + rho.Transverse + rho.Strike + rho.Dip)))
            {
                throw new InvalidInputException("every resistivity of an earth model must be a positive number.");
            }
        }
    }
}
