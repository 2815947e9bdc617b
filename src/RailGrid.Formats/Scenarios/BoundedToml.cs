using RailGrid.Core;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace RailGrid.Formats;

/// <summary>
/// Parses TOML that is within the <see cref="Limits"/>. The parser's work grows with a table's name times its keys, so
/// the limits are checked first, in one pass over the tokens.
/// </summary>
internal static class BoundedToml
{
    /// <param name="placeOf">Of a line, counted from 1.</param>
    public static DocumentSyntax Parse(string toml, Func<int, Location> placeOf)
    {
        if (FirstExcess(toml) is var (line, cause))
            throw new InputException(placeOf(line + 1), cause, "Keep only settings in it, each as key = value");
        return SyntaxParser.Parse(toml);
    }

    private static (int Line, string Cause)? FirstExcess(string toml)
    {
        var lexer = TomlLexer.Create(toml);
        var open = new Stack<TokenKind>();
        var keys = 0;
        var parts = 1;
        var keyLength = 0;
        while (lexer.MoveNext())
        {
            var kind = lexer.Current.Kind;
            switch (kind)
            {
                case TokenKind.OpenBracket or TokenKind.OpenBrace when lexer.Mode == TomlLexerMode.Value:
                    open.Push(kind);
                    break;
                case TokenKind.CloseBracket or TokenKind.CloseBrace:
                    open.TryPop(out _);
                    break;
                case TokenKind.OpenBracket or TokenKind.OpenBracketDouble or TokenKind.Equal:
                    keys++;
                    break;
                case TokenKind.Dot:
                    parts++;
                    break;
                case not (TokenKind.Comment or TokenKind.Whitespaces) when lexer.Mode == TomlLexerMode.Key:
                    keyLength += lexer.CurrentSpan.Length;
                    break;
            }
            if (ExcessOf(Math.Max(open.Count, parts), keys, keyLength) is { } cause)
                return (lexer.CurrentSpan.Start.Line, cause);
            if (kind is TokenKind.NewLine or TokenKind.Equal)
            {
                parts = 1;
                keyLength = 0;
            }
            lexer.Mode = ModeAfter(kind, open) ?? lexer.Mode;
        }
        return null;
    }

    /// <summary>The same letters are other tokens in a key than in a value. Null if that stays as it is.</summary>
    private static TomlLexerMode? ModeAfter(TokenKind kind, Stack<TokenKind> open)
    {
        var isInList = open.TryPeek(out var innermost) && innermost == TokenKind.OpenBracket;
        return kind switch
        {
            TokenKind.Equal => TomlLexerMode.Value,
            TokenKind.NewLine or TokenKind.Comma or TokenKind.OpenBrace => isInList
                ? TomlLexerMode.Value
                : TomlLexerMode.Key,
            _ => null,
        };
    }

    private static string? ExcessOf(int depth, int keys, int keyLength)
    {
        if (depth > Limits.SettingsDepth)
            return $"lists, tables or the parts of a key are nested more than {Limits.SettingsDepth} deep";
        if (keys > Limits.SettingsKeys)
            return $"there are more than {Limits.SettingsKeys:N0} keys and tables";
        return keyLength > Limits.SettingsKeyLength
            ? $"a key or a table's name is longer than {Limits.SettingsKeyLength} characters"
            : null;
    }
}
