using k8s;
using k8s.Models;
using RailGrid.Cli;

namespace RailGrid.Tests;

public class DeploymentTests
{
    private static readonly string Chart = Path.Combine(Places.Repository, "charts", "railgrid");

    private const string EveryOption =
        "storage.account=plans,storage.clientId=1a,tls.secretName=silos,otlpEndpoint=http://collector:4318,"
        + "otlpProtocol=http/protobuf,api.autoscaling.enabled=true,extraEnv[0].name=A,limits.keepDays=90,"
        + "oidc.authority=https://accounts.example,oidc.client=farm,oidc.publicUrl=https://plans.example/rail";

    /// <summary>The release's name starts with a digit, which a Service's may not.</summary>
    [Fact]
    public async Task The_chart_installs_and_upgrades_on_a_real_API_server_under_the_restricted_standard()
    {
        Thorough.Require();
        const string Space = "farm";
        var stop = TestContext.Current.CancellationToken;
        using var server = new KubernetesServer();
        using var cluster = await server.Start(Tool("etcd"), Tool("kube-apiserver"));
        var restricted = new Dictionary<string, string>
        {
            ["pod-security.kubernetes.io/enforce"] = "restricted",
            ["pod-security.kubernetes.io/warn"] = "restricted",
        };
        await cluster.CreateNamespaceAsync(
            new()
            {
                Metadata = new() { Name = Space, Labels = restricted },
            },
            cancellationToken: stop
        );
        Task Admit(V1PodSpec pod) =>
            cluster.CreateNamespacedPodAsync(
                new()
                {
                    Metadata = new() { Name = "trial" },
                    Spec = pod,
                },
                Space,
                dryRun: "All",
                cancellationToken: stop
            );

        foreach (
            var (verb, values, tag) in new[]
            {
                ("install", "deployment=railgrid", "old"),
                ("upgrade", EveryOption, "new"),
            }
        )
        {
            string[] where = ["--kubeconfig", server.Config, "--namespace", Space];
            var helm = RunningProgram
                .Run(Tool("helm"), [verb, "2027.plans", Chart, "--set", $"{values},image.tag={tag}", .. where])
                .Succeeded();
            Assert.DoesNotContain("violate", helm.Error);
            var deployments = (await cluster.ListNamespacedDeploymentAsync(Space, cancellationToken: stop)).Items;
            Assert.Equal(
                ["/livez", "/healthz"],
                deployments.Select(own => own.Spec.Template.Spec.Containers[0].ReadinessProbe.HttpGet.Path)
            );
            foreach (var deployment in deployments)
            {
                var pod = deployment.Spec.Template.Spec;
                Assert.Equal(
                    ("RollingUpdate", $"railgrid:{tag}"),
                    (deployment.Spec.Strategy.Type, pod.Containers[0].Image)
                );
                await Admit(pod);

                // The standard is really in force.
                pod.Containers[0].SecurityContext.AllowPrivilegeEscalation = true;
                Assert.Contains(
                    "restricted",
                    (await Assert.ThrowsAsync<k8s.Autorest.HttpOperationException>(() => Admit(pod))).Response.Content
                );
            }
        }
        var budgets = await cluster.ListNamespacedPodDisruptionBudgetAsync(Space, cancellationToken: stop);
        Assert.Equal(
            ["AlwaysAllow", "AlwaysAllow"],
            budgets.Items.Select(budget => budget.Spec.UnhealthyPodEvictionPolicy)
        );
    }

    [Theory]
    [InlineData("deployment=railgrid", 9)]
    [InlineData(EveryOption, 10)]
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
    [InlineData("oidc.authority=https://accounts.example")]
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
