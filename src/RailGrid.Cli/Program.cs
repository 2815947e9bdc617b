using System.Text;
using RailGrid.Cli;

Console.OutputEncoding = new UTF8Encoding(false);
return await CommandTree.Run(args);
