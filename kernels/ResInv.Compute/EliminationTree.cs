namespace ResInv.Compute;

/// <summary>
/// A dense block of the factorisation: a separator, or a small leaf box, and the nodes around the box it closes.
/// </summary>
internal sealed class Front
{
    /// <summary>Grid nodes in elimination order: the pivots, then the boundary.</summary>
    public required int[] Nodes { get; init; }

    public required int Pivots { get; init; }

    /// <summary>0 at the root.</summary>
    public required int Depth { get; init; }

    /// <summary>The first front of the subtree, which runs from there to this front.</summary>
    public required int FirstDescendant { get; init; }

    /// <summary>The children's numbers; −1 in a leaf.</summary>
    public required int Left { get; init; }

    public required int Right { get; init; }

    public int Parent { get; set; } = -1;

    /// <summary>The position of each boundary node in the parent's <see cref="Nodes"/>, ascending.</summary>
    public int[] InParent { get; set; } = [];

    public int Boundary => Nodes.Length - Pivots;
}

/// <summary>
/// Geometric nested dissection (George 1973) of a logically rectangular grid: the symbolic half of a multifrontal
/// Cholesky factorisation, shared by all devices. Fronts of one depth are independent of each other.
/// </summary>
internal sealed class EliminationTree
{
    private readonly List<Front> _fronts = [];
    private readonly int[] _rank;
    private readonly int[] _nodeAtRank;
    private int[]? _columnOfSlot;

    public EliminationTree(GridShape shape)
    {
        Shape = shape;
        _rank = new int[shape.Nodes];
        _nodeAtRank = new int[shape.Nodes];
        FrontOfNode = new int[shape.Nodes];
        var whole = new Box(0, shape.Nx, 0, shape.Ny, 0, shape.Nz);
        int next = 0;
        Order(whole, ref next);
        Build(whole, 0);
        Fronts = [.. _fronts];
    }

    public GridShape Shape { get; }

    /// <summary>Children come before their parent.</summary>
    public Front[] Fronts { get; }

    /// <summary>The front in which each node is a pivot.</summary>
    public int[] FrontOfNode { get; }

    /// <summary>
    /// [node][slot]: where the neighbour stands in the node's front, or −1 if it is off the grid or eliminated earlier.
    /// </summary>
    public int[] ColumnOfSlot => _columnOfSlot ??= MapSlots();

    /// <summary>What one factorisation on a grid of this shape costs, found without building the tree.</summary>
    public static FactorCost Cost(GridShape shape) => Cost(shape, new Box(0, shape.Nx, 0, shape.Ny, 0, shape.Nz));

    /// <summary>
    /// The values held by a factorisation that takes a whole level at once: its pivot rows, its updates and its children's.
    /// </summary>
    public static long LevelEntries(GridShape shape)
    {
        long panels = 0;
        long[] updates = [0, 0];
        List<Box> level = [new Box(0, shape.Nx, 0, shape.Ny, 0, shape.Nz)];
        for (int depth = 0; level.Count > 0; depth++)
        {
            (long panel, long update, List<Box> below) = (0, 0, []);
            foreach (Box box in level)
            {
                below.AddRange(box.Split(shape, out Box left, out Box pivots, out Box right) ? [left, right] : []);
                long p = pivots.Count,
                    q = box.Grown(shape).Count - box.Count;
                (panel, update) = (panel + (p * (p + q)), update + (q * (q + 1) / 2));
            }

            (panels, updates[depth & 1], level) = (Math.Max(panels, panel), Math.Max(updates[depth & 1], update), below);
        }

        return panels + updates[0] + updates[1];
    }

    private static FactorCost Cost(GridShape shape, Box box)
    {
        bool split = box.Split(shape, out Box left, out Box pivots, out Box right);
        long p = pivots.Count,
            q = box.Grown(shape).Count - box.Count;
        double flops = (p * (double)p * p / 3) + (p * (double)q * (p + q));
        if (!split)
        {
            return new(p * (p + q), q * q, flops);
        }

        FactorCost a = Cost(shape, left),
            b = Cost(shape, right);
        return new(
            a.Entries + b.Entries + (p * (p + q)),
            Math.Max(q * q, Math.Max(a.LargestUpdate, b.LargestUpdate)),
            a.Flops + b.Flops + flops
        );
    }

    private void Order(Box box, ref int next)
    {
        if (box.Split(Shape, out Box left, out Box pivots, out Box right))
        {
            Order(left, ref next);
            Order(right, ref next);
        }

        for (int i = pivots.X0; i < pivots.X1; i++)
        {
            for (int j = pivots.Y0; j < pivots.Y1; j++)
            {
                for (int k = pivots.Z0; k < pivots.Z1; k++)
                {
                    int node = Shape.Node(i, j, k);
                    _rank[node] = next;
                    _nodeAtRank[next++] = node;
                }
            }
        }
    }

    private int Build(Box box, int depth)
    {
        int first = _fronts.Count,
            left = -1,
            right = -1;
        if (box.Split(Shape, out Box leftBox, out Box pivots, out Box rightBox))
        {
            left = Build(leftBox, depth + 1);
            right = Build(rightBox, depth + 1);
        }

        int[] nodes = FrontNodes(box, pivots);
        int index = _fronts.Count;
        _fronts.Add(
            new Front
            {
                Nodes = nodes,
                Pivots = (int)pivots.Count,
                Depth = depth,
                FirstDescendant = first,
                Left = left,
                Right = right,
            }
        );
        for (int p = 0; p < pivots.Count; p++)
        {
            FrontOfNode[nodes[p]] = index;
        }

        if (left >= 0)
        {
            Link(_fronts[left], index);
            Link(_fronts[right], index);
        }

        return index;
    }

    private int[] FrontNodes(Box box, Box pivots)
    {
        Box grown = box.Grown(Shape);
        int[] nodes = new int[pivots.Count + grown.Count - box.Count];
        int count = 0,
            firstRank = _rank[Shape.Node(pivots.X0, pivots.Y0, pivots.Z0)];
        for (; count < pivots.Count; count++)
        {
            nodes[count] = firstRank + count;
        }

        for (int i = grown.X0; i < grown.X1; i++)
        {
            for (int j = grown.Y0; j < grown.Y1; j++)
            {
                bool throughBox = i >= box.X0 && i < box.X1 && j >= box.Y0 && j < box.Y1;
                for (int k = grown.Z0; k < grown.Z1; k++)
                {
                    if (throughBox && k == box.Z0)
                    {
                        k = box.Z1 - 1;
                        continue;
                    }

                    nodes[count++] = _rank[Shape.Node(i, j, k)];
                }
            }
        }

        Array.Sort(nodes, (int)pivots.Count, nodes.Length - (int)pivots.Count);
        for (int n = 0; n < nodes.Length; n++)
        {
            nodes[n] = _nodeAtRank[nodes[n]];
        }

        return nodes;
    }

    private void Link(Front child, int parent)
    {
        int[] parentNodes = _fronts[parent].Nodes,
            map = new int[child.Boundary];
        for (int b = 0, at = 0; b < map.Length; b++)
        {
            while (parentNodes[at] != child.Nodes[child.Pivots + b])
            {
                at++;
            }

            map[b] = at;
        }

        child.Parent = parent;
        child.InParent = map;
    }

    private int[] MapSlots()
    {
        GridShape shape = Shape;
        int slots = shape.Slots,
            reachY = shape.Is3D ? 1 : 0;
        int[] columns = new int[(long)shape.Nodes * slots],
            position = new int[shape.Nodes];
        foreach (Front front in Fronts)
        {
            for (int n = 0; n < front.Nodes.Length; n++)
            {
                position[front.Nodes[n]] = n;
            }

            for (int p = 0; p < front.Pivots; p++)
            {
                int node = front.Nodes[p],
                    k = node % shape.Nz,
                    j = node / shape.Nz % shape.Ny,
                    i = node / shape.Nz / shape.Ny;
                long slot = (long)node * slots;
                for (int x = i - 1; x <= i + 1; x++)
                {
                    for (int y = j - reachY; y <= j + reachY; y++)
                    {
                        for (int z = k - 1; z <= k + 1; z++)
                        {
                            bool inside = (uint)x < (uint)shape.Nx && (uint)y < (uint)shape.Ny && (uint)z < (uint)shape.Nz;
                            int other = shape.Node(x, y, z);
                            columns[slot++] = inside && _rank[other] >= _rank[node] ? position[other] : -1;
                        }
                    }
                }
            }
        }

        return columns;
    }

    private readonly record struct Box(int X0, int X1, int Y0, int Y1, int Z0, int Z1)
    {
        public long Count => (long)(X1 - X0) * (Y1 - Y0) * (Z1 - Z0);

        public Box Grown(GridShape shape) =>
            new(
                Math.Max(X0 - 1, 0),
                Math.Min(X1 + 1, shape.Nx),
                Math.Max(Y0 - 1, 0),
                Math.Min(Y1 + 1, shape.Ny),
                Math.Max(Z0 - 1, 0),
                Math.Min(Z1 + 1, shape.Nz)
            );

        /// <summary>Cuts across the longest side. A leaf is all pivots: below its size, bookkeeping outweighs fill.</summary>
        public bool Split(GridShape shape, out Box left, out Box pivots, out Box right)
        {
            left = right = pivots = this;
            int nx = X1 - X0,
                ny = Y1 - Y0,
                nz = Z1 - Z0;
            if (Count <= (shape.Is3D ? 36 : 16))
            {
                return false;
            }

            if (nx >= ny && nx >= nz)
            {
                int cut = X0 + (nx / 2);
                (left, pivots, right) = (this with { X1 = cut }, this with { X0 = cut, X1 = cut + 1 }, this with { X0 = cut + 1 });
            }
            else if (ny >= nz)
            {
                int cut = Y0 + (ny / 2);
                (left, pivots, right) = (this with { Y1 = cut }, this with { Y0 = cut, Y1 = cut + 1 }, this with { Y0 = cut + 1 });
            }
            else
            {
                int cut = Z0 + (nz / 2);
                (left, pivots, right) = (this with { Z1 = cut }, this with { Z0 = cut, Z1 = cut + 1 }, this with { Z0 = cut + 1 });
            }

            return true;
        }
    }
}

/// <summary>The values stored by one factorisation, those of its largest Schur complement, and its arithmetic.</summary>
internal readonly record struct FactorCost(long Entries, long LargestUpdate, double Flops);
