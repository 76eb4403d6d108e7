using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>One parameter for each lag, named as in <c>alpha</c>, <c>alpha2</c>, …; beyond the order its value is zero.</summary>
internal sealed class LagParameters
{
    private readonly Parameter[] _parameters;

    /// <param name="equations">Where the parameters are added.</param>
    /// <param name="name">The name at the first lag.</param>
    /// <param name="order">The number of lags.</param>
    /// <param name="create">Makes the parameter from its name and its lag, counted from 0.</param>
    public LagParameters(Equations equations, string name, int order, Func<string, int, Parameter> create)
    {
        _parameters = new Parameter[order];
        for (int lag = 0; lag < order; lag++)
        {
            _parameters[lag] = equations.Add(create(NameAt(name, lag), lag));
        }
    }

    public LagParameters(Equations equations, string name, int order, double least = double.NegativeInfinity, double most = double.PositiveInfinity)
        : this(equations, name, order, (own, _) => new(own, least, most))
    {
    }

    public Variable Sum
    {
        get
        {
            Variable sum = 0;
            foreach (var parameter in _parameters)
            {
                sum += parameter.Value;
            }

            return sum;
        }
    }

    public Variable this[int lag] => lag < _parameters.Length ? _parameters[lag].Value : 0;

    public static string NameAt(string name, int lag) => lag == 0 ? name : $"{name}{(char.IsDigit(name[^1]) ? "_" : "")}{lag + 1}";

    /// <summary>The β of a log model. With one lag the search stays where log h is stationary.</summary>
    public static LagParameters LogPersistence(Equations equations, int order) =>
        new(equations, "beta", order, (name, _) => order == 1 ? new(name, -1, 1) { SearchFrom = -0.99999, SearchTo = 0.99999 } : new(name));

    /// <summary>Proposes starting values with the given sum, most of it at the first lag or the last.</summary>
    public void Guess(Variable sum, bool atLastLag)
    {
        for (int lag = 0; lag < _parameters.Length; lag++)
        {
            bool main = lag == (atLastLag ? _parameters.Length - 1 : 0);
            _parameters[lag].Guess(sum * (0.04 / _parameters.Length + (main ? 0.96 : 0)));
        }
    }
}
