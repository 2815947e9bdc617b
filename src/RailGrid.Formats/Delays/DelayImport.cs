using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Fits a scenario's <c>[reliability]</c> to an operator's records of actual and scheduled stop times.
/// </summary>
internal sealed class DelayImport
{
    /// <summary>With fewer starts, their mean is uncertain by over a fifth.</summary>
    private const int FewestStarts = 20;

    private readonly ScenarioFolder folder;
    private readonly DelayRequest request;

    public DelayImport(ScenarioFolder folder, DelayRequest request)
    {
        this.folder = folder;
        this.request = request;
        var leftOut = new LeftOut();
        var runs = new VisitReader(request, folder.Options, leftOut).Read();
        var settings = folder.Settings;
        Days = new RecordedDays(new(Zone), leftOut, settings.Get(ScenarioSettings.Turnaround)).Of(runs);
        Notes.AddRange(leftOut.Notes());
        RequireEnough();
        Fit = new DelayFit(Days, Disturbance.Of(settings), settings.Get(ScenarioSettings.SafetyHeadway));
        if (!Fit.ShowsKnockOn)
        {
            Notes.Add(
                $"{ReliabilitySettings.KnockOn.Named} stays as it was: the records name no vehicles, "
                    + $"or their layovers absorb all lateness."
            );
        }
        if (Fit.Fitted.DwellPerBoarder > 0)
        {
            Notes.Add(
                $"The drift includes longer dwells, which {ReliabilitySettings.DwellPerBoarder.Named} adds again."
            );
        }
    }

    public RecordedDay[] Days { get; }

    public DelayFit Fit { get; }

    public List<Phrase> Notes { get; } = [];

    public Phrase Outcome()
    {
        var fitted = Fit.Fitted;
        var days = Days.Length == 1 ? "one day" : $"{Days.Length} days";
        return $"Fitted {Days.Sum(day => day.Trips.Length):N0} trips of {days}: "
            + $"{ReliabilitySettings.StartDelay.Named} = {fitted.StartDelay}, "
            + $"{ReliabilitySettings.Drift.Named} = {fitted.Drift}, "
            + $"{ReliabilitySettings.KnockOn.Named} = {(fitted.KnocksOn ? "true" : "false")}.";
    }

    /// <summary>Changes nothing else in <c>scenario.toml</c>.</summary>
    public void Write()
    {
        var source = $"fitted to {Days.Sum(day => day.Trips.Length):N0} recorded trips";
        List<SettingEdit> edits =
        [
            new(ReliabilitySettings.StartDelay, Fit.Fitted.StartDelay, source),
            new(ReliabilitySettings.Drift, Fit.Fitted.Drift, source),
        ];
        if (Fit.ShowsKnockOn)
            edits.Add(new(ReliabilitySettings.KnockOn, Fit.Fitted.KnocksOn, source));
        var file = folder.Open(Settings.File)!;
        var edited = SettingEdit.Apply(file, edits, settings =>
            Disturbance.Of(settings) is var read
            && read.StartDelay == Fit.Fitted.StartDelay
            && read.Drift == Fit.Fitted.Drift
        )
            ?? throw new InputException(
                new(file.Name),
                "its [reliability] is not written with a key a line, so it was left as it is",
                $"Set {string.Join(", ", edits.Select(edit => $"{edit.Setting.Key} = {edit.Value.ToJsonString()}"))}"
            );
        using var files = new StagedFiles(folder.Root);
        files.Add(Settings.File, edited);
        files.MoveIn();
    }

    private TimeZoneInfo Zone() => folder.Zone(request.TimeZone, request.Files[0], Notes.Add);

    private void RequireEnough()
    {
        int[] starts = [.. Days.SelectMany(day => day.Trips).Select(trip => trip.Leaving[0]).OfType<int>().Order()];
        var where = new Location(request.Files[0]);
        if (starts.Length < FewestStarts)
        {
            throw new InputException(
                where,
                $"only {starts.Length} trips have an actual and a scheduled start, and a fit needs {FewestStarts}",
                Phrase.Join(" ", [.. Notes, $"Give more records, or loosen {RidershipOption.Where.Named}"])
            );
        }

        var median = starts[starts.Length / 2];
        if (Math.Abs(median) > Punctuality.MostLate)
        {
            throw new InputException(
                where,
                $"the usual trip starts {Math.Abs(median) / Clock.Minute:N0} minutes {(median > 0 ? "late" : "early")}",
                $"Actual and scheduled times may be in different zones. "
                    + $"Give the railway's with {RidershipOption.TimeZone.Named}"
            );
        }

        var strays = starts.Count(late => Math.Abs(late) > Punctuality.MostLate);
        Notes.Add(
            $"Lateness beyond {Punctuality.MostLate / Clock.Minute} minutes ({strays:N0} of {starts.Length:N0} "
                + "starts), "
                + $"and changes of over {Punctuality.MostChange / Clock.Minute} on one section, "
                + "count as incidents, and are in no figure."
        );
    }
}
