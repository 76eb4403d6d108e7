using static System.FormattableString;

namespace VolatilityModels.Estimation;

/// <summary>A hypothesis Σ weight · coefficient = value, for a Wald test.</summary>
public sealed class LinearRestriction
{
    private readonly (string Name, double Weight)[] _terms;

    /// <summary>The weighted sum of the named coefficients equals <paramref name="value"/>.</summary>
    public LinearRestriction(IEnumerable<(string Name, double Weight)> terms, double value = 0)
    {
        _terms = [.. terms];
        Value = value;
        if (_terms.Length == 0 || !double.IsFinite(value) || !Array.TrueForAll(_terms, term => double.IsFinite(term.Weight)))
        {
            throw new ArgumentException($"The restriction '{this}' needs at least one term, and finite numbers.", nameof(terms));
        }
    }

    internal double Value { get; }

    /// <summary>The coefficient is zero.</summary>
    public static LinearRestriction Zero(string name) => new([(name, 1)]);

    /// <summary>The two coefficients are equal.</summary>
    public static LinearRestriction Equal(string first, string second) => new([(first, 1), (second, -1)]);

    /// <summary>The equation, as in <c>up_0 - down_0 = 0</c>.</summary>
    public override string ToString()
    {
        var terms = _terms.Select((term, i) => (term.Weight < 0 ? (i == 0 ? "-" : " - ") : (i == 0 ? "" : " + "))
            + (Math.Abs(term.Weight) == 1 ? term.Name : Invariant($"{Math.Abs(term.Weight)} {term.Name}")));
        return Invariant($"{string.Concat(terms)} = {Value}");
    }

    /// <summary>The weight of each parameter.</summary>
    internal double[] Row(ParameterTable parameters)
    {
        var terms = _terms.ToLookup(term => parameters[term.Name].Name, term => term.Weight);
        return [.. parameters.Select(parameter => terms[parameter.Name].Sum())];
    }
}
