namespace RailGrid.Planners.Day;

/// <summary>What searching a day and listing one have in common: how their plans are finished.</summary>
internal abstract class DaySearch : ClosingSearch
{
    private readonly ClosingSize size;

    protected DaySearch(DayProblem problem)
    {
        size = new ClosingSize(problem);
        Today = new TodaysReviewer(problem);
        Finishing = new DayFinishing(problem, Today);
    }

    protected TodaysReviewer Today { get; }

    protected DayFinishing Finishing { get; }

    public override double ClosingSeconds(bool complete) => size.Seconds(complete);

    protected int PlansToWrite(bool complete) => size.Plans(complete);
}
