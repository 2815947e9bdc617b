namespace RailGrid.Formats;

/// <summary>Who may board and alight at a stop of a trip that begins or ends elsewhere than its precedent.</summary>
internal static class StoppingRules
{
    private const string Allowed = "0";
    private const string Forbidden = "1";
    private static readonly string[] OfBoarding = ["pickup_type", "pickup_booking_rule_id"];
    private static readonly string[] OfAlighting = ["drop_off_type", "drop_off_booking_rule_id"];

    /// <summary>
    /// The rules of the precedent's call. Passengers can always board at a trip's first stop and alight at its last.
    /// And what the precedent forbids at an end of its own is no rule of that station.
    /// </summary>
    public static FeedRow Of(FeedRow model, FeedTrip precedent, int call, bool isFirst, bool isLast)
    {
        var cells = new FeedRow(model.Where(cell => OfBoarding.Contains(cell.Key) || OfAlighting.Contains(cell.Key)));
        void Allow(string[] columns)
        {
            if (cells.Cell(columns[0]) == Forbidden)
                cells[columns[0]] = Allowed;
        }
        if (isFirst || (!isLast && call == precedent.Calls.FindLastIndex(own => own.Stops)))
            Allow(OfBoarding);
        if (isLast || (!isFirst && call == precedent.Calls.FindIndex(own => own.Stops)))
            Allow(OfAlighting);
        return cells;
    }
}
