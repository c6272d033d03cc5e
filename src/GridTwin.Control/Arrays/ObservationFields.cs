using System.Runtime.InteropServices;

namespace GridTwin.Control;

/// <summary>Named arrays of fixed shapes, which are sent one after another as 32-bit floats.</summary>
internal sealed class ObservationFields
{
    /// <summary>The bound of every value. It also stands for a limit or a time that there is none of.</summary>
    public const float MaxMagnitude = 1e9f;

    private readonly List<(string Name, int[] Shape, float[] Values)> _fields = [];
    private float[] _joined = [];

    public IEnumerable<(string Name, int[] Shape)> Shapes => _fields.Select(each => (each.Name, each.Shape));

    /// <summary>Returns the array to fill. An empty one is left out, as some libraries cannot handle it.</summary>
    public float[] Add(string name, params int[] shape)
    {
        var values = new float[shape.Aggregate(1, (size, length) => size * length)];
        if (values.Length > 0)
            _fields.Add((name, shape, values));
        return values;
    }

    public void Clear()
    {
        foreach (var (_, _, values) in _fields)
            Array.Clear(values);
    }

    /// <summary>The bytes hold until the next call.</summary>
    public ReadOnlySpan<byte> ToBytes()
    {
        if (_joined.Length == 0)
            _joined = new float[_fields.Sum(each => each.Values.Length)];

        var next = 0;
        foreach (var (_, _, values) in _fields)
        {
            foreach (var value in values)
                _joined[next++] = float.ClampNative(value, -MaxMagnitude, MaxMagnitude);
        }

        return MemoryMarshal.AsBytes(_joined.AsSpan());
    }
}
