using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>One named part of the log-likelihood. It is written on z, log h and the next state, so that every model shares it.</summary>
internal abstract class Term
{
    public abstract LikelihoodTerms Kind { get; }

    /// <summary>How many constants <see cref="Compile"/> derives from the parameters.</summary>
    public abstract int Coefficients { get; }

    public abstract void Compile(Dynamics dynamics, Span<Variable> coefficients);

    public double[] Values(Dynamics dynamics)
    {
        var coefficients = new Variable[Coefficients];
        Compile(dynamics, coefficients);
        return Array.ConvertAll(coefficients, coefficient => coefficient.Value);
    }

    /// <summary>Writes each day's log density and its derivative by each coefficient, and adds to the block's other derivatives.</summary>
    public abstract void Evaluate<T>(ReadOnlySpan<double> coefficients, Block block, Rows derivatives)
        where T : struct, ILanes<T>;
}

/// <summary>The density of the return: log f(z) − ½ log h.</summary>
internal sealed class ReturnTerm(Innovation law) : Term
{
    public override LikelihoodTerms Kind => LikelihoodTerms.Returns;

    public override int Coefficients => law.Coefficients;

    public override void Compile(Dynamics dynamics, Span<Variable> coefficients) => law.Compile(dynamics.ReturnShape, coefficients);

    // It is always the first term, so it writes the derivatives where the others add.
    [MethodImpl(Jit.Kernel)]
    public override void Evaluate<T>(ReadOnlySpan<double> coefficients, Block block, Rows derivatives)
    {
        law.LogDensity<T>(coefficients, block.Shocks, block.LogDensities, block.ByShock, derivatives);
        var densities = Registers.Of<T>(block.LogDensities);
        Span<T> logs = Registers.Like(densities, block.LogVariances), byLogs = Registers.Like(densities, block.ByLogVariance);
        T minusHalf = -0.5;
        for (int i = 0; i < densities.Length; i++)
        {
            densities[i] = T.MultiplyAdd(logs[i], minusHalf, densities[i]);
            byLogs[i] = minusHalf;
        }
    }
}
