using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>
/// Lays a kernel's struct out as its PTX reads it: as C would, with each view as an address and a length.
/// ILGPU's own launchers do the same, but emitting and compiling one for each kernel takes longer than a small job does.
/// </summary>
internal sealed class KernelArguments
{
    private readonly List<(FieldInfo Field, int Offset, KernelArguments Layout)> _fields = [];
    private readonly int _alignment = 1;
    private readonly bool _isView;

    public KernelArguments(Type type)
    {
        _isView = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ArrayView<>);
        if (_isView || type.IsPrimitive || type.IsEnum)
        {
            Bytes = _isView ? 2 * sizeof(long) : RuntimeHelpers.SizeOf(type.TypeHandle);
            _alignment = Math.Min(Bytes, sizeof(long));
            return;
        }

        FieldInfo[] fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        Array.Sort(fields, (a, b) => a.MetadataToken - b.MetadataToken);
        foreach (FieldInfo field in fields)
        {
            var layout = new KernelArguments(field.FieldType);
            int offset = (Bytes + layout._alignment - 1) & -layout._alignment;
            _fields.Add((field, offset, layout));
            (Bytes, _alignment) = (offset + layout.Bytes, Math.Max(_alignment, layout._alignment));
        }

        Bytes = (Bytes + _alignment - 1) & -_alignment;
    }

    public int Bytes { get; }

    /// <summary>Where each number lies.</summary>
    public IEnumerable<(int Offset, int Bytes)> Leaves =>
        _isView ? [(0, sizeof(long)), (sizeof(long), sizeof(long))]
        : _fields.Count == 0 ? [(0, Bytes)]
        : _fields.SelectMany(each => each.Layout.Leaves.Select(leaf => (each.Offset + leaf.Offset, leaf.Bytes)));

    public void Write(object value, Span<byte> target)
    {
        switch (value)
        {
            case IContiguousArrayView view:
                MemoryMarshal.Write(target, view.IsValid ? view.Buffer.NativePtr + view.IndexInBytes : 0);
                MemoryMarshal.Write(target[sizeof(long)..], view.Length);
                break;
            case int or Enum when Bytes == sizeof(int):
                MemoryMarshal.Write(target, (int)value);
                break;
            case double number:
                MemoryMarshal.Write(target, number);
                break;
            default:
                WriteFields(value, target);
                break;
        }
    }

    private void WriteFields(object value, Span<byte> target)
    {
        if (_fields.Count == 0)
        {
            throw new NotSupportedException($"A kernel cannot take a {value.GetType().Name}.");
        }

        foreach ((FieldInfo field, int offset, KernelArguments layout) in _fields)
        {
            layout.Write(field.GetValue(value)!, target[offset..]);
        }
    }
}
