using System.Runtime.InteropServices;

namespace VolatilityModels.Numerics;

/// <summary>Arrays of many megabytes that are written once. Touching them a small page at a time can cost more than their values.</summary>
internal static class LargeArray
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    // Looked up rather than imported, so that a system without it merely goes on with small pages.
    private static readonly Advise? Madvise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? Marshal.GetDelegateForFunctionPointer<Advise>(address)
            : null;

    private delegate int Advise(nint start, nuint bytes, int advice);

    /// <summary>An array whose values are not yet set. On Linux a large one asks for huge pages, which is only a hint.</summary>
    public static double[] Uninitialized(int length)
    {
        double[] values = GC.AllocateUninitializedArray<double>(length);
        long bytes = (long)length * sizeof(double);
        if (bytes >= 2 * HugePage && Madvise is not null)
        {
            var pin = GCHandle.Alloc(values, GCHandleType.Pinned);
            long start = pin.AddrOfPinnedObject(), first = (start + HugePage - 1) & -HugePage, end = (start + bytes) & -HugePage;
            _ = Madvise((nint)first, (nuint)(end - first), AdviseHugePages);
            pin.Free();
        }

        return values;
    }
}
