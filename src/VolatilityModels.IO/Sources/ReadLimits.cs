namespace VolatilityModels.IO;

/// <summary>The sizes past which a file is refused.</summary>
internal static class ReadLimits
{
    /// <summary>Characters in one line.</summary>
    public const int Line = 1_000_000;

    public const int Columns = 16_384;

    /// <summary>Cells held in memory: a daily table, option chains or a workbook.</summary>
    public const int Cells = 50_000_000;

    /// <summary>Characters in those cells.</summary>
    public const int Characters = 500_000_000;

    /// <summary>Bytes of a workbook or zip archive that is read into memory.</summary>
    public const int PackedBytes = 256 << 20;

    public const long UnpackedWorkbookBytes = 1L << 30;

    /// <summary>Bars or ticks that are held in memory to reverse a file that is newest first.</summary>
    public const int ReversedRows = 20_000_000;
}
