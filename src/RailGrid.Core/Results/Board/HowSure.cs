namespace RailGrid.Core;

/// <summary>A plan's time lost and today's, to be expected under one <see cref="Strain"/>.</summary>
internal sealed record StrainedMinutes(string Case, double Plan, double Today);

/// <summary>Whether a plan's gain for passengers outlasts doubts about the scenario's assumptions.</summary>
/// <param name="cases">As assumed, and then under each of <see cref="Strain.Doubts"/>.</param>
internal sealed class HowSure(StrainedMinutes[] cases)
{
    /// <summary>A smaller share would be written as 0.0%.</summary>
    private const double LeastLoss = 0.0005;

    /// <summary>For timetables that are quick to sample.</summary>
    public static StrainedMinutes[] Judge(PassengerModel model, Judgement plan, Judgement today)
    {
        double Under(Strain strain, Judgement judged) =>
            model.RealDays.Expect(judged.Trips, judged.Circulation, strain: strain).Mean();
        return
        [
            new(Strain.None.Name, plan.Expected.Mean(), today.Expected.Mean()),
            .. Strain.Doubts.Select(doubt => new StrainedMinutes(doubt.Name, Under(doubt, plan), Under(doubt, today))),
        ];
    }

    public Sheet ToSheet() =>
        new(
            "how_sure.csv",
            ["case", Expectation.Column, $"today_{Expectation.Column}", "change_pct"],
            cases.Select(
                object?[] (own) =>
                    [own.Case, new Figure(own.Plan), new Figure(own.Today), Figures.Change(own.Plan, own.Today)]
            )
        );

    public string Sentence()
    {
        var lost = Array.FindAll(cases[1..], IsLoss);
        var kept = cases[1..].Except(lost).ToArray();
        if (IsLoss(cases[0]))
            return $"Passengers lose more time than today {Listed(cases[..1])}. Then with {Listed(cases[1..])}.";
        if (lost.Length == 0)
            return $"The gain in time lost holds with {Listed(kept)}.";
        return $"Take care: the gain in time lost becomes a loss with {Listed(lost)}."
            + (kept.Length > 0 ? $" It holds with {Listed(kept)}." : "");
    }

    private static double Share(StrainedMinutes own) => own.Today > 0 ? own.Plan / own.Today - 1 : 0;

    private static bool IsLoss(StrainedMinutes own) => Share(own) >= LeastLoss;

    private static string Listed(StrainedMinutes[] some) =>
        string.Join(", ", some.Select(own => $"{own.Case} ({Share(own):+0.0%;-0.0%;0.0%})"));
}
