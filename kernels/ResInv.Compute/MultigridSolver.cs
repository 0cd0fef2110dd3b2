namespace ResInv.Compute;

/// <summary>
/// Conjugate gradients on a block of right-hand sides, preconditioned by a Galerkin multigrid V-cycle.
/// Its time and memory grow linearly with the nodes, so it takes over where a 3D factorisation would not fit.
/// </summary>
internal sealed class MultigridSolver : IStencilSolver
{
    /// <summary>Right-hand sides solved together: one cache line per node.</summary>
    public const int Columns = 8;

    private const int MostIterations = 500;

    /// <summary>
    /// The error left, relative to the solution, in the energy norm. A far dipole reads 10⁻⁵ of the potential at the source.
    /// </summary>
    private const double Tolerance = 1e-8;

    // Reciprocals of the Chebyshev roots for [0.12, 1], the upper part of the spectrum of D⁻¹A.
    private const double GentleDamping = 1.148,
        StrongDamping = 4.018;

    private readonly ComputeDevice _device;
    private readonly IMultigridKernels _kernels;
    private readonly List<IDisposable> _owned = [];
    private readonly Level[] _levels;
    private readonly IStencilSolver _coarsest;
    private readonly DeviceMatrix<double> _solution,
        _spare;
    private readonly DeviceArray<double> _scalars;

    public MultigridSolver(ComputeDevice device, Coarsening coarsening)
    {
        (_device, _kernels) = (device, device.Multigrid);
        _levels = new Level[coarsening.Levels.Length];
        for (int l = 0; l < _levels.Length; l++)
        {
            GridShape shape = coarsening.Shape(l);
            _levels[l] = new Level(shape, Block(shape), Block(shape), Block(shape))
            {
                Stencil = l == 0 ? null! : Own(device.Allocate<double>(27L * shape.Nodes)),
            };
            if (l + 1 < _levels.Length)
            {
                (GridMap up, GridMap down) = coarsening.Maps(device, l);
                (_levels[l].Prolongation, _levels[l].Restriction) = (Own(up), Own(down));
            }
        }

        _coarsest = Own(device.CreateCholesky(new EliminationTree(_levels[^1].Shape), 1));
        (_solution, _spare) = (Block(_levels[0].Shape), Block(_levels[0].Shape));
        _scalars = Own(device.Allocate<double>(3 * Columns));
    }

    public CancellationToken Cancellation { get; set; }

    /// <summary>How many iterations the last block took.</summary>
    public int Iterations { get; private set; }

    /// <summary>The bytes that a solver allocates, besides the finest stencil.</summary>
    public static long Bytes(Coarsening coarsening) =>
        sizeof(double)
        * Enumerable
            .Range(0, coarsening.Levels.Length)
            .Sum(l => (long)coarsening.Shape(l).Nodes * (l == 0 ? 5 * Columns : 27 + (3 * Columns)));

    public void Factorise(DeviceArray<double> stencil)
    {
        _levels[0].Stencil = stencil;
        for (int l = 0; l + 1 < _levels.Length; l++)
        {
            _kernels.Coarsen(_levels[l].Restriction, _levels[l].Prolongation, _levels[l].Stencil, _levels[l + 1].Stencil);
        }

        _coarsest.Factorise(_levels[^1].Stencil);
    }

    public void Solve(DeviceSpan<double> values, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns % Columns, 0);
        for (int column = 0; column < columns; column += Columns)
        {
            _kernels.CopyColumns(Strip(values, column, columns), _levels[0].Source);
            SolveBlock();
            _kernels.CopyColumns(_solution, Strip(values, column, columns));
        }
    }

    public void Solve(DeviceElectrodes electrodes, Fields fields, bool atElectrodesOnly)
    {
        for (int column = 0; column < fields.Count; column += Columns)
        {
            _kernels.Inject(electrodes, fields.First + column, Math.Min(Columns, fields.Count - column), _levels[0].Source);
            SolveBlock();
            _kernels.CopyColumns(_solution, Strip(fields.Values, column, fields.Stride));
        }
    }

    public void Dispose() => _owned.ForEach(part => part.Dispose());

    private DeviceMatrix<double> Strip(DeviceSpan<double> values, int column, int stride) =>
        new(values.Slice(column, values.Length - column), _levels[0].Shape.Nodes, Columns, stride);

    private void SolveBlock()
    {
        Level top = _levels[0];
        DeviceMatrix<double> residual = top.Source,
            direction = top.Answer,
            next = _spare,
            product = top.Work;
        DeviceSpan<double> energy = _scalars.Slice(0, Columns),
            nextEnergy = _scalars.Slice(Columns, Columns),
            curvature = _scalars.Slice(2 * Columns, Columns);
        _device.Clear(_solution.Values);
        Cycle(0, direction);
        _kernels.ColumnDots(residual, direction, energy);
        double[] initial = energy.ToArray();
        for (Iterations = 1; Iterations <= MostIterations; Iterations++)
        {
            Cancellation.ThrowIfCancellationRequested();

            // x += α p and r −= α A p, with α = rᵀz / pᵀA p
            _kernels.Apply(top.Shape, top.Stencil, direction, product);
            _kernels.ColumnDots(direction, product, curvature);
            _kernels.AddColumns(1, energy, curvature, direction, _solution);
            _kernels.AddColumns(-1, energy, curvature, product, residual);
            Cycle(0, next);
            _kernels.ColumnDots(residual, next, nextEnergy);
            if (nextEnergy.ToArray().Zip(initial).All(e => e.First <= Tolerance * Tolerance * e.Second))
            {
                return;
            }

            // p = z + β p, with β the ratio of the new rᵀz to the old
            _kernels.AddColumns(1, nextEnergy, energy, direction, next);
            (direction, next, energy, nextEnergy) = (next, direction, nextEnergy, energy);
        }

        throw new ArithmeticException(
            $"The iterative solver did not converge in {MostIterations} iterations. Allow more memory, so that the direct solver can run."
        );
    }

    private void Cycle(int l, DeviceMatrix<double> x)
    {
        Level level = _levels[l];
        if (l == _levels.Length - 1)
        {
            _kernels.CopyColumns(level.Source, x);
            _coarsest.Solve(x.Values, Columns);
            return;
        }

        Level below = _levels[l + 1];
        _kernels.Relax(level.Shape, level.Stencil, StrongDamping, level.Source, null, level.Work);
        _kernels.Relax(level.Shape, level.Stencil, GentleDamping, level.Source, level.Work, x);
        _kernels.Residual(level.Shape, level.Stencil, level.Source, x, level.Work);
        _kernels.Transfer(level.Restriction, level.Work, below.Source, add: false);
        Cycle(l + 1, below.Answer);
        _kernels.Transfer(level.Prolongation, below.Answer, x, add: true);
        _kernels.Relax(level.Shape, level.Stencil, GentleDamping, level.Source, x, level.Work);
        _kernels.Relax(level.Shape, level.Stencil, StrongDamping, level.Source, level.Work, x);
    }

    private DeviceMatrix<double> Block(GridShape shape) =>
        new(Own(_device.Allocate<double>((long)shape.Nodes * Columns)), shape.Nodes, Columns, Columns);

    private T Own<T>(T part)
        where T : IDisposable
    {
        _owned.Add(part);
        return part;
    }

    private sealed record Level(GridShape Shape, DeviceMatrix<double> Source, DeviceMatrix<double> Answer, DeviceMatrix<double> Work)
    {
        public required DeviceArray<double> Stencil { get; set; }

        public GridMap Prolongation { get; set; } = null!;

        public GridMap Restriction { get; set; } = null!;
    }
}
