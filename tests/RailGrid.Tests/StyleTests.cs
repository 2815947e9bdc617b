using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RailGrid.Tests;

/// <summary>The rules of CONTRIBUTING.md that no analyzer has.</summary>
public class StyleTests
{
    [Fact]
    public void No_statement_of_the_source_hides_a_second_assignment()
    {
        var generated = $"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}";
        var files = Directory.GetFiles(Path.Combine(Places.Repository, "src"), "*.cs", SearchOption.AllDirectories);
        var written = files.Where(path => !path.Contains(generated));
        Assert.Empty(written.SelectMany(path => HiddenSteps(File.ReadAllText(path)).Select(step => $"{path}: {step}")));
    }

    [Theory]
    [InlineData("most = Math.Max(most, owed += 1);", 1)]
    [InlineData("var (a, b) = (1, 2);", 1)]
    [InlineData("(a, b) = (b, a);", 0)]
    [InlineData("var (a, b) = pair;", 0)]
    public void Hidden_assignments_are_told_from_swaps_and_taking_apart(string code, int count) =>
        Assert.Equal(count, HiddenSteps(code).Count());

    private static IEnumerable<SyntaxNode> HiddenSteps(string code)
    {
        var assignments = CSharpSyntaxTree
            .ParseText(code)
            .GetRoot()
            .DescendantNodes()
            .OfType<AssignmentExpressionSyntax>();
        return assignments.Where(assignment => IsNested(assignment) || IsSeveralAtOnce(assignment));
    }

    private static bool IsNested(AssignmentExpressionSyntax assignment) =>
        assignment.Parent
            is not (
                ExpressionStatementSyntax
                or ForStatementSyntax
                or InitializerExpressionSyntax
                or LambdaExpressionSyntax
                or ArrowExpressionClauseSyntax
                or ConditionalAccessExpressionSyntax
            );

    private static bool IsSeveralAtOnce(AssignmentExpressionSyntax assignment)
    {
        static IEnumerable<string> Parts(TupleExpressionSyntax tuple) =>
            tuple.Arguments.Select(part => $"{part}").Order();
        return (assignment.Left, assignment.Right) switch
        {
            (DeclarationExpressionSyntax, TupleExpressionSyntax) => true,
            (TupleExpressionSyntax left, TupleExpressionSyntax right) => !Parts(left).SequenceEqual(Parts(right)),
            _ => false,
        };
    }
}
