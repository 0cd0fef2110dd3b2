namespace ResInv.Compute;

/// <summary>Room on a device that several users take turns with. It keeps the largest size asked for.</summary>
internal sealed class GrowingArray(Func<long, DeviceArray<double>> allocate) : IDisposable
{
    private DeviceArray<double>? _array;

    /// <summary>Its contents are lost if it has to grow.</summary>
    public DeviceArray<double> AtLeast(long length)
    {
        if (_array is null || _array.Length < length)
        {
            Dispose();
            _array = allocate(length);
        }

        return _array;
    }

    /// <summary>Frees it, until it is next asked for.</summary>
    public void Dispose()
    {
        _array?.Dispose();
        _array = null;
    }
}
