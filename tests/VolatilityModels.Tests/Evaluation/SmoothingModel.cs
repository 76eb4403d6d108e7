namespace VolatilityModels.Tests.Evaluation;

/// <summary>A user's model: squared returns smoothed about their mean in the window, to which forecasts revert.</summary>
internal sealed record SmoothingModel(string Name = "smoothing", double Weight = 0.1, double Bias = 1) : IVolatilityModel
{
    public Action<MarketData, FitOptions>? OnFit { get; init; }

    public Action<MarketData>? OnUpdate { get; init; }

    public IReadOnlyList<FitWarning> Warnings { get; init; } = [];

    public IVolatilityFit Fit(MarketData data) => Fit(data, new());

    public IVolatilityFit Fit(MarketData data, FitOptions options)
    {
        OnFit?.Invoke(data, options);
        double level = data.Returns.Average(r => r * r);
        return new State(this, data.Unit, level, level).Advance(data);
    }

    private sealed record State(SmoothingModel Model, ReturnUnit Unit, double Level, double Next) : IVolatilityFit
    {
        public ParameterTable Parameters => new([new("level", Level, double.NaN)]);

        public IReadOnlyList<FitWarning> Warnings => Model.Warnings;

        public VarianceForecast Forecast(int horizon) =>
            new([.. Enumerable.Range(0, horizon).Select(day => Model.Bias * (Level + Math.Pow(0.95, day) * (Next - Level)))], Unit);

        public IVolatilityFit Update(MarketData newDays)
        {
            Model.OnUpdate?.Invoke(newDays);
            return Advance(newDays);
        }

        public State Advance(MarketData days) =>
            this with { Next = days.Returns.Aggregate(Next, (next, r) => 0.05 * Level + Model.Weight * r * r + (0.95 - Model.Weight) * next) };
    }
}
