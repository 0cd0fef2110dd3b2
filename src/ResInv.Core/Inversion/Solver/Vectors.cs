namespace ResInv.Core.Inversion;

/// <summary>Arithmetic on short vectors on the host. Plain loops start faster than queries do.</summary>
internal static class Vectors
{
    public static double[] Sum(double[] a, double[] b) => AddScaled(a, 1, b);

    public static double[] Difference(double[] a, double[] b) => AddScaled(a, -1, b);

    /// <summary>a + factor · b</summary>
    public static double[] AddScaled(double[] a, double factor, double[] b)
    {
        double[] sum = new double[a.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = a[i] + (factor * b[i]);
        }

        return sum;
    }

    /// <summary>The product entry by entry.</summary>
    public static double[] Product(double[] a, double[] b)
    {
        double[] product = new double[a.Length];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = a[i] * b[i];
        }

        return product;
    }

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double MeanSquare(double[] a) => Dot(a, a) / a.Length;

    public static double LargestMagnitude(double[] a)
    {
        double largest = 0;
        foreach (double value in a)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }
}
