using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>
/// The relative changes of the totals when one input changes by a fraction, over the cells that still have a solution; and how many do not.
/// </summary>
internal readonly record struct SensitivityStep(double Change, double StoredWater, double Porosity, int CellsLost);

/// <summary>One input's steps, in the order of <see cref="Sensitivity.Changes"/>.</summary>
internal sealed record InputSensitivity(string Input, SensitivityStep[] Steps)
{
    /// <summary>The greatest change of the stored water at ±15 %, which ranks the inputs.</summary>
    public double Swing => Steps[1..^1].Max(step => double.IsNaN(step.StoredWater) ? 0 : Math.Abs(step.StoredWater));
}

/// <summary>Changes one input at a time, in every unit at once.</summary>
internal static class Sensitivity
{
    public static readonly double[] Changes = [-0.30, -0.15, 0.15, 0.30];

    public static InputSensitivity[] Run(StorageSetup setup)
    {
        SiteParameter[] inputs = [.. setup.Units.SelectMany(unit => unit.LawInputs).Distinct().Order()];
        (int, Sums[,] State)[] runs = setup.ForEachPack(
            _ => new Sums[inputs.Length, Changes.Length],
            (pack, sums) =>
            {
                for (int i = 0; i < inputs.Length; i++)
                {
                    Lanes best = pack[inputs[i]];
                    for (int c = 0; c < Changes.Length; c++)
                    {
                        pack[inputs[i]] = Changed(inputs[i], best, 1 + Changes[c]);
                        sums[i, c] += Compare(pack, pack.Unit.Uses(inputs[i]) ? pack.Solve() : pack.Best);
                    }

                    pack[inputs[i]] = best;
                }
            }
        );
        return
        [
            .. inputs
                .Select(
                    (input, i) =>
                        new InputSensitivity(
                            input.Key(),
                            [
                                .. Changes.Select(
                                    (change, c) =>
                                    {
                                        Sums all = runs.Aggregate(default(Sums), (sum, run) => sum + run.State[i, c]);
                                        return new SensitivityStep(
                                            change,
                                            (all.Water / all.BestWater) - 1,
                                            (all.Pores / all.BestPores) - 1,
                                            all.Lost
                                        );
                                    }
                                ),
                            ]
                        )
                )
                .OrderByDescending(input => input.Swing),
        ];
    }

    // A fraction stops at 1, and van Genuchten's n just above it.
    private static Lanes Changed(SiteParameter input, Lanes best, double factor) =>
        input switch
        {
            SiteParameters.LogResistivity => best + Vector512.Create(Math.Log(factor)),
            SiteParameter.VanGenuchtenN => Vector512.Max(best * factor, Vector512.Create(input.Limits().Low)),
            not SiteParameters.WaterTable when input.IsFraction() => Vector512.Min(best * factor, Lanes.One),
            _ => best * factor,
        };

    private static Sums Compare(CellPack pack, in PackState state)
    {
        Lanes solved = Vector512.Equals(state.WaterContent, state.WaterContent),
            size = pack.CountedSize & solved;
        return new Sums(
            Total(state.WaterContent),
            Total(pack.Best.WaterContent),
            Total(state.Porosity),
            Total(pack.Best.Porosity),
            Vector512.CountWhereAllBitsSet(Vector512.GreaterThan(pack.CountedSize, Lanes.Zero) & ~solved)
        );

        double Total(Lanes fraction) => Vector512.Dot(Laws.OrZero(fraction), size);
    }

    private readonly record struct Sums(double Water, double BestWater, double Pores, double BestPores, int Lost)
    {
        public static Sums operator +(Sums a, Sums b) =>
            new(a.Water + b.Water, a.BestWater + b.BestWater, a.Pores + b.Pores, a.BestPores + b.BestPores, a.Lost + b.Lost);
    }
}
