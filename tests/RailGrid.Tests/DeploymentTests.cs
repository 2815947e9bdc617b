using k8s;
using k8s.Models;
using RailGrid.Cli;

namespace RailGrid.Tests;

public class DeploymentTests
{
    private static readonly string Chart = Path.Combine(Places.Repository, "charts", "railgrid");

    [Theory]
    [InlineData("deployment=railgrid", 9)]
    [InlineData(
        "storage.account=plans,storage.clientId=1a,tls.secretName=silos,"
            + "otlpEndpoint=http://collector:4317,api.autoscaling.enabled=true,extraEnv[0].name=A,limits.keepDays=90",
        10
    )]
    public void The_chart_renders_valid_manifests_that_serve_accepts(string values, int manifests)
    {
        RunningProgram.Run(Tool("helm"), "lint", "--strict", Chart, "--set", values).Succeeded();
        var objects = KubernetesYaml.LoadAllFromString(
            RunningProgram.Run(Tool("helm"), "template", "farm", Chart, "--set", values).Succeeded().Output,
            strict: true
        );

        Assert.Equal(manifests, objects.Count);
        var pods = objects.OfType<V1Deployment>().Select(deployment => deployment.Spec.Template).ToList();
        Assert.Equal(2, pods.Count);
        foreach (var pod in pods)
        {
            var container = pod.Spec.Containers.Single();
            Assert.Empty(ServeCommand.Create().Parse([.. container.Args.Skip(1)]).Errors);
            Assert.True(pod.Spec.SecurityContext.RunAsNonRoot);
            Assert.NotNull(container.Env.Single(variable => variable.Name == "RAILGRID_TOKEN").ValueFrom.SecretKeyRef);

            // One policy covers the pod, and lets strangers reach nothing but the API.
            var policy = objects
                .OfType<V1NetworkPolicy>()
                .Single(policy => policy.Spec.PodSelector.MatchLabels.All(pod.Metadata.Labels.Contains));
            Assert.All(
                policy.Spec.Ingress.Where(rule =>
                    rule.FromProperty is not [{ PodSelector.MatchLabels.Count: 2, NamespaceSelector: null }]
                ),
                rule => Assert.Equal("http", rule.Ports.Single().Port.Value)
            );
        }
    }

    [Theory]
    [InlineData("worker.thread=2")]
    [InlineData("worker.threads=0")]
    [InlineData("storage.account=plans")]
    public void The_chart_refuses_bad_values(string values) =>
        Assert.NotEqual(0, RunningProgram.Run(Tool("helm"), "template", "farm", Chart, "--set", values).ExitCode);

    [Fact]
    public void The_Bicep_builds_without_warnings()
    {
        var built = RunningProgram
            .Run(
                Tool("bicep"),
                "build",
                "--no-restore",
                "--stdout",
                Path.Combine(Places.Repository, "infra", "main.bicep")
            )
            .Succeeded();
        Assert.Equal("", built.Error);
        string[] needed =
        [
            "Microsoft.ContainerService/managedClusters",
            "useAADAuth",
            "dataCollectionRuleAssociations",
        ];
        Assert.All(needed, word => Assert.Contains(word, built.Output));
    }

    private static string Tool(string name)
    {
        var path = Path.Combine(Places.Repository, "artifacts", name, name);
        Places.Require(File.Exists(path), $"{name} in artifacts/{name}, which .ci/install installs");
        return path;
    }
}
