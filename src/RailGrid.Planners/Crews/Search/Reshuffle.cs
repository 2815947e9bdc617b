using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Crews;

/// <param name="Part">The duties to be made again, and pieces that lack one.</param>
/// <param name="Prices">Of the whole problem.</param>
/// <param name="Budget">Of its dive, in about nanoseconds.</param>
internal sealed record ReshuffleOrder(
    Packed<Piece> Work,
    Roster Part,
    DutyCost Cost,
    Packed<double> Prices,
    long Budget,
    long Stream
);

/// <param name="Work">In about nanoseconds.</param>
internal sealed record Reshuffled(Roster Part, long Work);

/// <summary>Shares out the pieces of some duties again, by a dive of its own.</summary>
internal static class Reshuffle
{
    private const int FirstRounds = 16;

    public static Reshuffled Run(DutyGraph whole, ReshuffleOrder order, CancellationToken stop)
    {
        int[] numbers = [.. order.Part.Duties.SelectMany(duty => duty.Pieces).Concat(order.Part.Undriven).Order()];
        var graph = new DutyGraph(whole.Rules, Array.ConvertAll(numbers, piece => whole.Pieces[piece]));
        DutyColumn Renumbered(DutyColumn duty, Converter<int, int> number) =>
            duty with
            {
                Pieces = Array.ConvertAll(duty.Pieces, number),
            };

        var prices = order.Prices.ToArray();
        var known = order.Part.Duties.Select(duty => Renumbered(duty, piece => Array.BinarySearch(numbers, piece)));
        var search = ColumnGeneration.Begin(
            graph,
            order.Cost,
            known,
            Array.ConvertAll(numbers, piece => prices[piece])
        );
        var pricer = new Pricer(graph);
        var dive = new Dive(graph, order.Cost, order.Budget, new RandomStream(order.Stream), stop);
        void Answer(Question question) => question.Answers.Add(pricer.Price(question.Call, graph.Starts, stop));

        for (var round = 0; round < FirstRounds; round++)
        {
            var question = search.Ask();
            Answer(question);
            search.Take(question);
        }
        foreach (var questions in dive.From(search, search.Work / FirstRounds))
            questions.ForEach(Answer);

        var (duties, undriven) = dive.Roster;
        return new Reshuffled(
            new Roster(
                Array.ConvertAll(duties, duty => Renumbered(duty, piece => numbers[piece])),
                Array.ConvertAll(undriven, piece => numbers[piece])
            ),
            search.Work + dive.Work
        );
    }
}
