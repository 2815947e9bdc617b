using System.Net;
using System.Text.Json.Nodes;

namespace RailGrid.Tests.Server;

public class ImportTests
{
    [Fact]
    public async Task The_server_reads_the_week_of_a_feed_as_the_command_line_does()
    {
        using var feed = SyntheticFeed.Simple();
        var zip = feed.Zip();
        await using var server = await new TestServer().Start();
        async Task<(HttpStatusCode Status, JsonNode Body)> ImportThere(string date)
        {
            using var form = new MultipartFormDataContent
            {
                { new ByteArrayContent(File.ReadAllBytes(zip)), "feed", "feed.zip" },
                { new StringContent(date), "week_of" },
            };
            using var response = await server.Post("scenarios/import", form);
            return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
        }

        foreach (var date in new[] { "2025-08-13", "20250813" })
        {
            const string Name = "Synthetic Metro, 2025-08-11 to 2025-08-17";
            var here = InProcess.RailGrid("import", "gtfs", zip, "--out", feed[date], "--week-of", date);
            Assert.StartsWith(Name, here.Succeeded().Output);
            var (status, scenario) = await ImportThere(date);
            Assert.Equal((HttpStatusCode.OK, Name), (status, (string?)scenario["name"]));
        }
        foreach (var date in new[] { "08/09/2025", "2025-02-30", "9999-12-31" })
        {
            var cause = $"'{date}' is not a date";
            var here = InProcess.RailGrid("import", "gtfs", zip, "--out", feed["refused"], "--week-of", date);
            Assert.Contains($"--week-of: {cause}", here.Error);
            var (status, problem) = await ImportThere(date);
            Assert.Equal(HttpStatusCode.BadRequest, status);
            Assert.Contains($"week_of: {cause}", (string?)problem["detail"]);
        }
    }
}
