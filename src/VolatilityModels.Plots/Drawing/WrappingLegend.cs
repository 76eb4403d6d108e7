using ScottPlot;
using ScottPlot.Panels;

namespace VolatilityModels.Plots;

/// <summary>A legend below the axes with room for every row. ScottPlot's own measures one row, and cuts off the rest.</summary>
internal sealed class WrappingLegend(Legend legend) : LegendPanel(legend)
{
    public override float Measure(Paint paint)
    {
        float width = Legend.Plot.LastRender.DataRect.Width is > 0 and var known ? known : float.PositiveInfinity;
        return Legend.GetItems().Length > 0 ? Legend.GetLayout(new(width, float.PositiveInfinity), paint).LegendRect.Height + 4 : 0;
    }
}
