using System.Text;
using ExcelDataReader;

namespace RailGrid.Tests;

/// <summary>A synthetic plan's workbook, read back by another library than the one that wrote it.</summary>
public sealed class WorkbookExportTests : IDisposable
{
    private const string Line = "A/B: a line with a very long name";
    private readonly TempFolder result = new();

    public WorkbookExportTests()
    {
        result.Write(
            "result.json",
            """
            { "name": "Synthetic", "recommended": "p001", "answer": "It is cheaper.", "today": { "cost": 200 },
              "plans": [{ "plan": "p001", "cost": 150, "cost_change_pct": -25 }],
              "settings": { "period": { "day": "Tue" } } }
            """
        );
        result.Write("network/stations.csv", "station,name\nA,'=1+1\nB,007\nC,Cedar\n");
        result.Write(
            "plans/p001/timetable.csv",
            "trip,line,direction,station,arrival,departure,stops\n"
                + $"late,{Line},0,A,24:50,24:50,1\nlate,{Line},0,B,24:55,24:55,0\nlate,{Line},0,C,25:00,25:00,1\n"
                + $"full,{Line},0,A,24:40,24:40,1\nfull,{Line},0,B,24:45,24:46,1\nfull,{Line},0,C,24:51,24:51,1\n"
                + $"short,{Line},0,B,24:42,24:42,1\nshort,{Line},0,C,24:47,24:47,1\n"
                + $"back,{Line},1,C,06:00,06:00,1\nback,{Line},1,A,06:10,06:10,1\n"
        );
        result.Write("plans/p001/circulation.csv", "trainset,trip\n1,back\n1,full\n2,short\n3,late\n");
        result.Write(
            "plans/p001/empty_runs.csv",
            "trainset,trip,station,arrival,departure\n2,e1,A,24:30,24:30\n2,e1,B,24:35,24:35\n"
        );
        result.Write("plans/p001/line_changes.csv", "line,direction,first,longest_gap_s\n01,0,24:40:00,600\n");
        InProcess.RailGrid("export", "xlsx", result.Root, "--out", result["plan.xlsx"]).Succeeded();
    }

    public void Dispose() => result.Dispose();

    [Fact]
    public void Stations_go_down_and_trains_across_with_times_as_times_and_names_as_text()
    {
        var sheets = Sheets();
        Assert.Equal(
            [
                "Changes",
                "Headways",
                "Duties",
                "A B  a line with a very long na",
                "A B  a line with a very lon (2)",
                "Depots",
                "Trainsets",
                "First and last trains",
                "Departure posters",
            ],
            sheets.Keys
        );
        var rows = sheets.GetAt(3).Value;
        Assert.Equal(["1001", "1003", "1005"], rows[0].Skip(2).Where(number => number is not "E001"));
        Assert.Equal(["Trip", null, "e1", "short", "full", "late"], rows[1]);
        Assert.Equal(["=1+1", "dep", At(24, 30), null, At(24, 40), At(24, 50)], rows[4]);
        Assert.Equal(["007", "arr", At(24, 35), null, At(24, 45), null], rows[5]);
        Assert.Equal([null, "dep", null, At(24, 42), At(24, 46), At(24, 55)], rows[6]);
        Assert.Equal(["Cedar", "arr", null, At(24, 47), At(24, 51), At(25, 0)], rows[7]);
    }

    [Fact]
    public void Depots_trainsets_and_stations_each_have_their_list()
    {
        var sheets = Sheets();
        Assert.Equal(
            [
                ["=1+1", "pull-in", At(6, 10)],
                ["=1+1", "pull-out", At(24, 40)],
                ["Cedar", "pull-out", At(6, 0)],
                ["Cedar", "pull-in", At(24, 51)],
            ],
            sheets["Depots"].Where(row => row[4] is "1").Select(row => new[] { row[0], row[2], row[3] })
        );
        Assert.Equal(
            ["2", "Tue", "=1+1", At(24, 30), "Cedar", At(24, 47), 1.0, null, null, 0.17, 0.28],
            sheets["Trainsets"][2]
        );
        Assert.Equal(
            [At(24, 42), At(24, 46), "Cedar"],
            sheets["First and last trains"].Single(row => row[0] is "007")[4..7]
        );
    }

    [Fact]
    public void Duties_have_their_empty_runs_and_headways_their_bands()
    {
        var sheets = Sheets();
        Assert.Equal(
            ["2", "Tue", "e1", "empty run", "=1+1", At(24, 30), "007", At(24, 35), At(0, 7), "E001"],
            sheets["Duties"][3]
        );
        Assert.Equal(
            [Line, "Cedar", "Tue", "=1+1", At(24, 0), At(25, 0), 2.0, At(0, 10), At(0, 10), At(0, 10)],
            sheets["Headways"][1]
        );
    }

    [Fact]
    public void The_changes_set_the_plan_beside_today()
    {
        var rows = Sheets()["Changes"];
        Assert.Equal("It is cheaper.", rows[1][0]);
        Assert.Equal(["Cost", 200.0, 150.0, -0.25], rows[4]);
        Assert.Equal(["01", 0.0, At(24, 40), At(0, 10)], rows[8]);
    }

    private static TimeSpan At(int hours, int minutes) => new(hours, minutes, 0);

    private OrderedDictionary<string, List<object?[]>> Sheets()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var sheets = new OrderedDictionary<string, List<object?[]>>();
        using var reader = ExcelReaderFactory.CreateReader(File.OpenRead(result["plan.xlsx"]));
        object? Value(int column) =>
            reader.GetValue(column) is TimeSpan time
                ? TimeSpan.FromSeconds(Math.Round(time.TotalSeconds))
                : reader.GetValue(column);
        do
        {
            sheets[reader.Name] = [];
            while (reader.Read())
                sheets[reader.Name].Add([.. Enumerable.Range(0, reader.FieldCount).Select(Value)]);
        } while (reader.NextResult());
        return sheets;
    }
}
