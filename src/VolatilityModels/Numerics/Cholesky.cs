namespace VolatilityModels.Numerics;

/// <summary>Cholesky's factorization of a small symmetric matrix, stored by rows.</summary>
/// <remarks>Not MathNet's, which allocates and throws on an indefinite matrix; an optimizer meets those routinely.</remarks>
internal static class Cholesky
{
    /// <summary>Writes the factor of the rows and columns <paramref name="rows"/> of a square matrix of the given order.</summary>
    /// <returns>The least pivot as a share of its diagonal entry: 1 for a diagonal matrix, 0 if the matrix is not positive definite.</returns>
    public static double Factor(ReadOnlySpan<double> matrix, int order, ReadOnlySpan<int> rows, Span<double> factor)
    {
        int size = rows.Length;
        double leastShare = 1;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = matrix[rows[i] * order + rows[j]], rest = entry;
                for (int k = 0; k < j; k++)
                {
                    rest -= factor[i * size + k] * factor[j * size + k];
                }

                if (j < i)
                {
                    factor[i * size + j] = rest / factor[j * size + j];
                }
                else if (rest > 0 && double.IsFinite(rest))
                {
                    factor[i * size + i] = Math.Sqrt(rest);
                    leastShare = Math.Min(leastShare, rest / entry);
                }
                else
                {
                    return 0;
                }
            }
        }

        return leastShare;
    }

    /// <summary>Replaces <paramref name="vector"/> by the factored matrix's inverse times it.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> vector)
    {
        int size = vector.Length;
        for (int i = 0; i < size; i++)
        {
            double rest = vector[i];
            for (int k = 0; k < i; k++)
            {
                rest -= factor[i * size + k] * vector[k];
            }

            vector[i] = rest / factor[i * size + i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            double rest = vector[i];
            for (int k = i + 1; k < size; k++)
            {
                rest -= factor[k * size + i] * vector[k];
            }

            vector[i] = rest / factor[i * size + i];
        }
    }
}
