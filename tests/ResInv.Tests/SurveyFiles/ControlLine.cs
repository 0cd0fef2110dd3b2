using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Tests.SurveyFiles;

/// <summary>
/// An invented line of 16 electrodes 2 m apart, whose apparent resistivity falls with the spacing, to be written in many ways.
/// </summary>
internal static class ControlLine
{
    public const string Electrodes =
        "16\n# x z\n0 0\n2 0\n4 0\n6 0\n8 0\n10 0\n12 0\n14 0\n16 0\n18 0\n20 0\n22 0\n24 0\n26 0\n28 0\n30 0\n";

    /// <summary>35 readings, with electrodes numbered from 1.</summary>
    public static Row[] Wenner { get; } =
    [.. from a in Enumerable.Range(1, 5) from e in Enumerable.Range(1, 16 - (3 * a)) select Row.Of(e, e + (3 * a), e + a, e + (2 * a), a)];

    /// <summary>Laid out A B M N, so that the resistances are negative.</summary>
    public static Row[] Dipoles { get; } =
    [.. from n in Enumerable.Range(1, 4) from e in Enumerable.Range(1, 14 - n) select Row.Of(e, e + 1, e + n + 1, e + n + 2, n)];

    /// <summary>B is 0, for remote.</summary>
    public static Row[] PoleDipoles { get; } =
    [.. from n in Enumerable.Range(1, 4) from e in Enumerable.Range(1, 15 - n) select Row.Of(e, 0, e + n, e + n + 1, n)];

    public static string Text(this IEnumerable<Row> rows, string header, Func<Row, FormattableString> row) =>
        header + "\n" + string.Concat(rows.Select(each => Invariant(row(each)) + "\n"));

    public static string Unified(this Row[] rows, string columns = "r", Func<Row, FormattableString>? values = null) =>
        rows.Text($"{Electrodes}{rows.Length}\n# a b m n {columns}", r =>
            $"{r.A} {r.B} {r.M} {r.N} {Invariant(values?.Invoke(r) ?? $"{r.R}")}"
        );

    /// <summary>Whether a survey has these readings at these places, shifted along x.</summary>
    public static void AssertIs(this Survey survey, Row[] rows, double shift = 0)
    {
        Assert.Equal(rows.Length, survey.Readings.Count);
        Assert.All(rows, (row, i) =>
        {
            Assert.Equal(((int[])[row.A, row.B, row.M, row.N]).Select(e => e == 0 ? double.NaN : X(e) + shift), survey.Xs(i));
            Assert.Equal(1, survey.Readings[i].Resistance / row.R, 1e-6);
        });
    }

    public static double X(int electrode) => 2.0 * (electrode - 1);

    internal sealed record Row(int A, int B, int M, int N, double Rhoa, double R)
    {
        public static Row Of(int a, int b, int m, int n, int level)
        {
            double rhoa = 20 + (80.0 / level) + (0.1 * a);
            return new Row(a, b, m, n, rhoa, rhoa * (Inverse(a, m) - Inverse(a, n) - Inverse(b, m) + Inverse(b, n)) / (2 * Math.PI));

            static double Inverse(int p, int q) => p == 0 ? 0 : 1 / Math.Abs(X(p) - X(q));
        }
    }
}
