using VolatilityModels.Pricing;
using VolatilityModels.Reporting;
using static System.FormattableString;

namespace VolatilityModels.Evaluation;

/// <summary>The out-of-sample index, premium and volatility of the models of <see cref="RollingStudy.RunPricing"/>.</summary>
public sealed class PricingStudyResult : TabularResult
{
    private static readonly IReadOnlyList<int> NextDay = [1];

    private readonly StudyRecord _record;
    private readonly Series? _marketVolatility;
    private readonly LossContext _context;

    internal PricingStudyResult(StudyRecord record, Series? marketVolatility, LossContext context) =>
        (_record, _marketVolatility, _context) = (record, marketVolatility, context);

    /// <inheritdoc cref="StudyResult.Models"/>
    public IReadOnlyList<string> Models => _record.Models;

    /// <inheritdoc cref="StudyResult.Failures"/>
    public IReadOnlyList<StudyFailure> Failures => field ??= [.. _record.Failures(NextDay)];

    /// <inheritdoc cref="StudyResult.Warnings"/>
    public IReadOnlyList<StudyWarning> Warnings => field ??= [.. _record.Warnings(NextDay)];

    internal (StudyRecord Record, Series? MarketVolatility, LossContext Context) Parts => (_record, _marketVolatility, _context);

    /// <summary>A model's values on each day after the first window.</summary>
    /// <exception cref="KeyNotFoundException">There is no such model; the message lists the names.</exception>
    public IReadOnlyList<PricingRow> Prices(string model)
    {
        var track = _record.Track(model);
        return [.. _record.Past(1).Select(origin => new PricingRow(
            _record.Day(origin),
            _record.Day(origin + 1),
            _record.Value(track, origin, IndexRecorder.Index),
            _record.Data.VolatilityIndex![origin + 1],
            _record.Value(track, origin, IndexRecorder.Volatility),
            _marketVolatility?[origin + 1] ?? double.NaN))];
    }

    /// <inheritdoc cref="StudyResult.Parameters"/>
    public ParameterPath Parameters(string model) => _record.Parameters(model, NextDay);

    /// <summary>The days priced from <paramref name="first"/> to <paramref name="last"/>; null leaves an end open.</summary>
    /// <exception cref="VolatilityDataException">The data has no dates, or no day in that range was priced.</exception>
    public PricingStudyResult Between(DateOnly? first, DateOnly? last = null) =>
        new(_record.Between(first, last, NextDay), _marketVolatility, _context);

    /// <summary>The same prices, with the volatility and the premium judged against another market premium.</summary>
    /// <exception cref="VolatilityDataException">Its convention is another, or its days cannot be matched with the study's.</exception>
    public PricingStudyResult WithMarket(MarketPremium market)
    {
        ArgumentNullException.ThrowIfNull(market);
        if (MarketSide.ConventionOf(_context) is var own && own != market.Convention.ToString())
        {
            throw new VolatilityDataException($"A pricing study needs one convention, and the market has {market.Convention} beside {own}.");
        }

        var (volatility, context) = MarketSide.Of(_record.Data, market.Convention, market);
        return new(_record, volatility, context);
    }

    /// <summary>A model's errors against the market, on the days on which both have a value.</summary>
    /// <exception cref="VolatilityDataException">The quantity needs a market volatility, and the study has none.</exception>
    public ErrorStatistics Errors(string model, PricingQuantity quantity = PricingQuantity.Index)
    {
        var pairs = Pairs(model, quantity);
        return new([.. pairs.Select(pair => pair.Model)], [.. pairs.Select(pair => pair.Market)]);
    }

    /// <summary>Every model's losses on the days on which the market and all of them have a value, ready for the comparison tests.</summary>
    /// <exception cref="VolatilityDataException">There is no such day, or a loss is not finite.</exception>
    public LossTable Losses(Loss loss, PricingQuantity quantity = PricingQuantity.Index)
    {
        ArgumentNullException.ThrowIfNull(loss);
        var pairs = Models.Select(model => Pairs(model, quantity)).ToList();
        int[] days = [.. _record.Past(1).Select(origin => origin + 1)];
        int[] rows = [.. Enumerable.Range(0, days.Length).Where(row => pairs.TrueForAll(own => !double.IsNaN(own[row].Model - own[row].Market)))];
        if (rows.Length == 0)
        {
            throw new VolatilityDataException(
                $"On no day do the market and all the models have a value. {string.Join(" ", _record.Cautions(NextDay))}".TrimEnd());
        }

        int missing = days.Length - rows.Length;
        var context = _context.With("Loss", $"{loss.Name} of the {Label(quantity)}").With("Days", _record.Span(rows.Select(row => days[row])))
            .Noting(missing > 0 ? [Invariant($"Days left out for every model, because a value is missing: {missing}.")] : [])
            .Noting(_record.Cautions(NextDay));
        return new([.. Models.Zip(pairs, (model, own) => (model, LossesOf(model, own)))], 1, context);

        Series LossesOf(string model, (double Model, double Market)[] own) => loss.Of(
            [.. rows.Select(row => own[row].Model)],
            [.. rows.Select(row => own[row].Market)],
            at => $"for {model} on {_record.Day(days[rows[at]])}");
    }

    internal override Report Describe()
    {
        var report = _context.Noting(_record.Cautions(NextDay)).Head(_record.Head("Rolling pricing study"))
            .Fact("Days priced", _record.Span(_record.Past(1).Select(origin => origin + 1)));
        foreach (var quantity in _marketVolatility is null ? [PricingQuantity.Index] : Enum.GetValues<PricingQuantity>())
        {
            var table = new Table("model", "days", "bias", "MAE", "RMSE") { Caption = $"Errors of the {Label(quantity)}, model less market" };
            foreach (string model in Models)
            {
                var errors = Errors(model, quantity);
                table.Row(model, errors.Count, errors.Bias, errors.Mae, errors.Rmse);
            }

            report.Add(table);
        }

        return report;
    }

    private static string Label(PricingQuantity quantity) => quantity.ToString().ToLowerInvariant();

    private (double Model, double Market)[] Pairs(string model, PricingQuantity quantity) =>
        Limits.Defined(quantity) == PricingQuantity.Index || _marketVolatility is not null
            ? [.. Prices(model).Select(row => row.Pair(quantity))]
            : throw new VolatilityDataException($"The market's {Label(quantity)} needs a realized variance. Run the study on data that has one.");
}
