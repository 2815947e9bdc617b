namespace RailGrid.Formats;

/// <summary>Writes a plan as the workbook that a scheduler would keep.</summary>
internal static class PlanWorkbook
{
    public static void Write(StoredPlan plan, string path)
    {
        StagedFiles.RequireFileName(path, "plan.xlsx");
        Page[] pages = [.. plan.Trips.Length == 0 ? [] : OfTrains(plan), .. DutyCardPage.Of(plan)];
        StagedFiles.WriteOne(path, stream => WorkbookWriter.Write(pages, stream));
    }

    private static Page[] OfTrains(StoredPlan plan)
    {
        var tables = LineTable.Of(plan.Trips);
        var numbers = new TrainNumbers(tables, plan.Duties.EmptyRuns);
        return
        [
            ChangesPage.Of(plan),
            HeadwayPage.Of(tables, plan.Network),
            .. HourlyPage.Of(plan),
            DutyPage.Of(plan, numbers),
            .. PlatformPage.Of(plan),
            .. LineTable.With(tables, plan.Duties.EmptyRuns).SelectMany(table => LinePages.Of(table, plan, numbers)),
            .. DepotPage.Of(plan, numbers),
            .. TrainsetPage.Of(plan),
            FirstAndLastPage.Of(plan),
            PosterPage.Of(plan),
        ];
    }
}
