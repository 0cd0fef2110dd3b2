namespace ResInv.Compute.Cpu;

/// <summary>Recycles Schur complements, because fresh pages from the system cost more than the arithmetic on them.</summary>
internal sealed class UpdatePool : IDisposable
{
    private readonly List<HostArray<double>> _free = [];
    private readonly List<HostArray<double>> _all = [];

    public HostArray<double> Rent(long length)
    {
        lock (_free)
        {
            int best = -1;
            for (int i = 0; i < _free.Count; i++)
            {
                if (_free[i].Length >= length && (best < 0 || _free[i].Length < _free[best].Length))
                {
                    best = i;
                }
            }

            if (best >= 0 && _free[best].Length <= (4 * length) + 4096)
            {
                HostArray<double> block = _free[best];
                _free[best] = _free[^1];
                _free.RemoveAt(_free.Count - 1);
                return block;
            }

            _all.Add(new HostArray<double>(length + (length / 4) + 512));
            return _all[^1];
        }
    }

    public void Return(HostArray<double> block)
    {
        lock (_free)
        {
            _free.Add(block);
        }
    }

    public void Dispose() => _all.ForEach(block => block.Dispose());
}
