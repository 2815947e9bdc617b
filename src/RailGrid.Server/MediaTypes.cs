namespace RailGrid.Server;

internal static class MediaTypes
{
    public const string Zip = "application/zip";
    public const string Workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    public const string Bytes = "application/octet-stream";
    public const string Form = "multipart/form-data";

    public static string Of(string file) =>
        Path.GetExtension(file) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".csv" => "text/csv; charset=utf-8",
            ".json" => "application/json",
            _ => Bytes,
        };
}
