using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of a plan's <c>proposals.csv</c>.</summary>
internal sealed record ProposalRow(int Proposal, string Text, int Trips, double CostChange, double PassengerMinChange);

/// <summary>Reads a stored plan's proposals. One that was not searched near a timetable has none.</summary>
internal static class StoredProposals
{
    public static List<ProposalRow> Rows(StoredPlan plan)
    {
        var rows = new List<ProposalRow>();
        ProposalRow Read(TableCursor row)
        {
            double Change(string column) => row.Number(row.Column(column), least: double.MinValue);
            return new(
                row.Whole(row.Column("proposal")),
                row.Text(row.Column("text")),
                row.Whole(row.Column("trips")),
                Change("cost_change"),
                Change("passenger_min_change")
            );
        }

        plan.Own(ProposalSheets.Steps, row =>
        {
            row.ForEachRow(() => rows.Add(Read(row)));
            return rows;
        });
        return rows;
    }

    /// <summary>By number.</summary>
    public static Dictionary<int, Proposal> Trips(StoredPlan plan, Trip[] baseline, Trip[] planned)
    {
        var changes = new List<(int Proposal, bool IsAdded, Trip Trip)>();
        var before = baseline.ToDictionary(trip => trip.Name);
        var after = planned.ToDictionary(trip => trip.Name);
        void Read(TableCursor row)
        {
            var isAdded = row.Text(row.Column("change")) == ProposalSheets.Add;
            var trip = (isAdded ? after : before).GetValueOrDefault(row.Text(row.Column("trip")))
                ?? throw row.Invalid(row.Column("trip"), "is not in the timetable", ResultSummary.FetchAgain);
            changes.Add((row.Whole(row.Column("proposal")), isAdded, trip));
        }

        plan.Own(ProposalSheets.Trips, row =>
        {
            row.ForEachRow(() => Read(row));
            return changes;
        });
        return changes
            .GroupBy(change => change.Proposal)
            .ToDictionary(
                own => own.Key,
                own => new Proposal(
                    [.. own.Where(change => !change.IsAdded).Select(change => change.Trip)],
                    [.. own.Where(change => change.IsAdded).Select(change => change.Trip)]
                )
            );
    }
}
