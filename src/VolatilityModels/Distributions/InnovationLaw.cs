using MathNet.Numerics.RootFinding;
using VolatilityModels.Numerics;
using VolatilityModels.Reporting;

namespace VolatilityModels.Distributions;

/// <summary>One law of the standardized shock z: a family with its shape parameters set.</summary>
public sealed class InnovationLaw
{
    internal InnovationLaw(Innovation family, ReadOnlySpan<double> shape)
    {
        (Family, Shape, Constants) = (family, new Series(shape), new Variable[shape.Length]);
        if (shape.Length != family.Shapes.Count)
        {
            throw new ArgumentException(
                $"The {family} law takes these parameters: ({string.Join(", ", family.Shapes.Select(s => s.Name))}).",
                nameof(shape));
        }

        bool valid = true;
        for (int i = 0; i < shape.Length; i++)
        {
            Constants[i] = shape[i];
            valid &= shape[i] >= family.Shapes[i].Least && shape[i] <= family.Shapes[i].Most || family.Shapes[i].Reach is not null;
        }

        var coefficients = new Variable[family.Coefficients];
        family.Compile(Constants, coefficients);
        Coefficients = Array.ConvertAll(coefficients, coefficient => coefficient.Value);
        if (!valid || !Array.TrueForAll(Coefficients, double.IsFinite))
        {
            throw new ArgumentOutOfRangeException(nameof(shape), $"There is no law {this}.");
        }
    }

    /// <summary>The family.</summary>
    public Innovation Family { get; }

    /// <summary>The shape parameters.</summary>
    public Series Shape { get; }

    internal Variable[] Constants { get; }

    internal double[] Coefficients { get; }

    /// <summary>The density at z.</summary>
    public double Density(double z) => Math.Exp(LogDensities([z])[0]);

    /// <summary>The probability of z or less.</summary>
    public double CumulativeDistribution(double z) => double.IsFinite(z) ? Family.LowerTail(this, z).Probability : Math.Clamp(z, 0, 1);

    /// <summary>The z that is undercut with the given probability.</summary>
    public double Quantile(double probability)
    {
        Limits.Probability(probability);
        double reach = 1;
        while (CumulativeDistribution(-reach) > probability || CumulativeDistribution(reach) < probability)
        {
            reach *= 2;
        }

        return Brent.FindRoot(z => CumulativeDistribution(z) - probability, -reach, reach, 1e-14 * reach, 500);
    }

    /// <summary>The mean of z below its quantile at the given probability: a negative number.</summary>
    public double ExpectedShortfall(double probability) => Family.LowerTail(this, Quantile(probability)).Mean / probability;

    /// <summary>The family and its parameters.</summary>
    public override string ToString() => Shape.Count == 0
        ? Family.Name
        : $"{Family} ({string.Join(", ", Family.Shapes.Zip(Shape, (parameter, value) => $"{parameter.Name} = {(Cell)value}"))})";

    internal double[] LogDensities(ReadOnlySpan<double> z)
    {
        int length = Jit.Padded(z.Length);
        var rows = new Rows(new double[(3 + Coefficients.Length) * length], length, length);
        z.CopyTo(rows[0]);
        Family.LogDensity<NativeLanes>(Coefficients, rows[0], rows[1], rows[2], rows.From(3));
        return rows[1][..z.Length].ToArray();
    }
}
