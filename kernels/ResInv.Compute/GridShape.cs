namespace ResInv.Compute;

/// <summary>
/// The node counts of a logically rectangular grid; <paramref name="Ny"/> is 1 in two dimensions.
/// Depth runs fastest, in nodes, stencil slots and cell corners alike.
/// </summary>
internal readonly record struct GridShape(int Nx, int Ny, int Nz)
{
    public bool Is3D => Ny > 1;

    public int Nodes => checked(Nx * Ny * Nz);

    /// <summary>Stencil entries per node.</summary>
    public int Slots => Is3D ? 27 : 9;

    public int CellsY => Is3D ? Ny - 1 : 1;

    public int Node(int i, int j, int k) => (((i * Ny) + j) * Nz) + k;

    /// <summary>The slot that couples a node to its neighbour at offsets of −1, 0 or 1.</summary>
    public int Slot(int di, int dj, int dk) => Is3D ? ((di + 1) * 9) + ((dj + 1) * 3) + dk + 1 : ((di + 1) * 3) + dk + 1;
}
