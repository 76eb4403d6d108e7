using VolatilityModels.Evaluation;

namespace VolatilityModels.IO;

/// <summary>A study of index prices. The facts and notes are the text that heads its tables.</summary>
internal sealed record SavedPricingStudy(
    SavedSchedule Schedule, SavedFact[] Facts, string[] Notes, SavedData Data, SavedPricedModel[] Models, Series? MarketVolatility = null)
    : SavedContent
{
    public static SavedPricingStudy From(PricingStudyResult study)
    {
        ArgumentNullException.ThrowIfNull(study);
        var (record, marketVolatility, context) = study.Parts;
        return new(
            SavedSchedule.From(record),
            [.. context.Facts.Select(fact => new SavedFact(fact.Name, fact.Value))],
            [.. context.Notes],
            SavedData.From(record.Data),
            Array.ConvertAll(record.Tracks, track => new SavedPricedModel(
                SavedHistory.From(track),
                SavedSchedule.Column(record, track, IndexRecorder.Index),
                SavedSchedule.Column(record, track, IndexRecorder.Volatility))),
            marketVolatility);
    }

    public override PricingStudyResult Restore()
    {
        var data = Data.Restore();
        Check.That(data.VolatilityIndex is not null, "The data of a pricing study must have a 'volatilityIndex'.");
        return new(
            Schedule.Restore(data, [1], Array.ConvertAll(Models, model => (model.History, model.Columns()))),
            MarketVolatility is null ? null : Check.Count(MarketVolatility, data.Count, "marketVolatility"),
            new([.. Facts.Select(fact => (fact.Name, fact.Value))], Notes));
    }
}

internal sealed record SavedFact(string Name, string Value);

/// <summary>For each origin, one model's index and volatility at the close of the day after it.</summary>
internal sealed record SavedPricedModel(SavedHistory History, Series ImpliedIndex, Series PhysicalVolatility)
{
    public Series[] Columns()
    {
        var columns = new Series[2];
        (columns[IndexRecorder.Index], columns[IndexRecorder.Volatility]) = (ImpliedIndex, PhysicalVolatility);
        return columns;
    }
}
