namespace ResInv.Compute;

/// <summary>A symmetric conductivity tensor in S/m, in the grid's axes, with z up.</summary>
internal readonly record struct Tensor(double Xx, double Yy, double Zz, double Xy, double Xz, double Yz)
{
    public static Tensor Isotropic(double value) => new(value, value, value, 0, 0, 0);

    public static Tensor operator *(double s, Tensor t) => new(s * t.Xx, s * t.Yy, s * t.Zz, s * t.Xy, s * t.Xz, s * t.Yz);

    public static Tensor operator +(Tensor a, Tensor b) =>
        new(a.Xx + b.Xx, a.Yy + b.Yy, a.Zz + b.Zz, a.Xy + b.Xy, a.Xz + b.Xz, a.Yz + b.Yz);
}
