package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.api.Trials;
import dev.tandem.deploy.Lab.Host;
import dev.tandem.deploy.Processes.Child;
import dev.tandem.experiment.Studies;
import dev.tandem.format.ProblemFiles;
import dev.tandem.oracle.Await;
import dev.tandem.problem.Problem;
import dev.tandem.tls.CertificateSet;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands, variables, users and mounts of the chart and the Compose file. */
@Tag("extra")
@Tag("manifests")
class ManifestsTest {
  @TempDir static Path imageFolder;
  private static Image image;

  @TempDir Path folder;
  private Lab lab;

  @BeforeAll
  static void build() throws IOException {
    image = new Image(imageFolder);
  }

  @BeforeEach
  void connect() throws IOException {
    lab = new Lab(folder);
    image.resolveNamesAt(lab.startNameServer());
  }

  @AfterEach
  void end() {
    if (lab != null) {
      lab.close();
    }
  }

  private static void assertStopsCleanly(List<Child> nodes) {
    nodes.forEach(node -> node.process().destroy());
    nodes.forEach(Child::succeed);
  }

  @Test
  void theChartSolvesWithItsDefaults() throws IOException {
    HelmChart chart = new HelmChart(lab, image, folder);
    // The Job comes first, when the Service's name has no address yet.
    Child job = chart.startJob();
    job.await("metrics on");
    List<Child> nodes = chart.startNodes();
    job.succeed();
    Path results = chart.volume("trial-results").resolve("run-1");
    Trials.assertTwoOptAndFalling(Trials.problem(50, 1), results);
    assertThat(nodes).hasSize(4).allMatch(node -> node.err().contains("joined epoch 0"));
    assertStopsCleanly(nodes);
  }

  @Test
  void theChartsJobResumesWithTheUsersProblemAndCertificates() throws IOException {
    Problem problem = Trials.problem(30, 7);
    ProblemFiles.write(problem, folder.resolve("mine.yaml"));
    new CertificateSet(folder).create(Instant.now().plus(Duration.ofDays(1)));
    HelmChart chart =
        new HelmChart(
            lab,
            image,
            folder,
            "--set-file=problem.content=" + folder.resolve("mine.yaml"),
            "--set=nodes.count=2,tls.existingSecret=node,results.existingClaim=kept",
            "--set=orchestrator.args={--seed,7,--delay,constant:75ms}");
    List<Child> nodes = chart.startNodes();
    Path results = chart.volume("kept").resolve("run-1");
    Child killed = chart.startJob();
    String run = killed.await("run=(\\w+) agents start");
    Await.until(killed::err, () -> Files.exists(results.resolve("checkpoint.json")));
    killed.kill();
    assertThat(results.resolve("result.json")).doesNotExist();

    Child resumed = chart.startJob();
    resumed.succeed();
    assertThat(resumed.err()).contains("run=" + run + " agents start");
    Trials.assertTwoOptAndFalling(problem, results);
    assertStopsCleanly(nodes);

    // A rollback makes the Job again.
    String result = Files.readString(results.resolve("result.json"));
    assertThat(chart.startJob().succeed()).contains("converged, optimality 2-opt");
    assertThat(results.resolve("result.json")).hasContent(result);
  }

  /** Each stored result's identity on the disk, which a repeated run would change. */
  private static Map<Path, Object> stored(Path study) throws IOException {
    Map<Path, Object> keys = new HashMap<>();
    File[] runs = study.resolve("runs").toFile().listFiles();
    for (File run : runs == null ? new File[0] : runs) {
      Path result = run.toPath().resolve("result.json");
      if (Files.exists(result)) {
        keys.put(result, Files.readAttributes(result, BasicFileAttributes.class).fileKey());
      }
    }
    return keys;
  }

  @Test
  void aStudyOnTheNodesSurvivesTheLossOfANodeAndOfTheOrchestrator() throws IOException {
    Problem problem = Trials.problem(12, 3);
    ProblemFiles.write(problem, folder.resolve("twelve.yaml"));
    Path values =
        Files.writeString(
            folder.resolve("values.yaml"),
            """
            nodes:
              groups: [{label: east, count: 1, spares: 1}, {label: west, count: 1}]
            placement: {east: [v0], west: [v1]}
            plan:
              args: [--fault-timeout, 30s]
              content: |
                seeds: 3
                warm_up: 0s
                problems: tw*.yaml
                algorithms: [lamdls2, mgm2]
                delays: constant:60ms
            """);
    String[] flags = {
      "--values=" + values,
      "--set-file=files.twelve\\.yaml=" + folder.resolve("twelve.yaml"),
      "--api-versions=security.openshift.io/v1",
      "--set=orchestrator.javaOptions=-XX:ActiveProcessorCount=3"
    };
    HelmChart chart = new HelmChart(lab, image, folder, flags);
    Path study = chart.volume("trial-results").resolve("run-1");
    Host home = lab.newHost();
    Child first = chart.startJob(home, 0);
    first.await("0 of 6 wall-clock runs");
    assertThat(chart.scrapeJob(home)).containsPattern("tandem_study_runs_left\\S* 6");
    List<Child> nodes = new ArrayList<>(chart.startNodes());

    // The first run is the trial that checks the nodes.
    String second = first.await("run=(\\w+) agents start", 3);
    Child lost =
        nodes.subList(0, 2).stream()
            .filter(node -> node.err().contains(second + " hosting"))
            .findAny()
            .orElseThrow();
    lost.kill();
    nodes.remove(lost);
    Await.until(first::err, () -> stored(study).size() >= 3);
    Await.until(
        "the study's progress",
        () -> chart.scrapeJob(home).matches("(?s).*tandem_study_runs_done\\S* [345].*"));
    first.kill();
    Map<Path, Object> before = stored(study);
    assertThat(before).hasSizeBetween(3, 5);

    // The next pod lands on another kind of host.
    flags[3] = "--set=orchestrator.javaOptions=-XX:ActiveProcessorCount=1";
    Child next = new HelmChart(lab, image, folder, flags).startJob();
    next.succeed();
    assertThat(stored(study)).hasSize(6).containsAllEntriesOf(before);
    assertThat(next.err().lines().filter(line -> line.contains("agents start")))
        .hasSize(1 + 6 - before.size());
    assertThat(next.err()).contains("1 of 6 wall-clock runs recovered").doesNotContain("unlike");
    assertStopsCleanly(nodes);

    Path copy = folder.resolve("copy");
    assertThat(chart.fetch(copy, "trial").succeed()).isEqualTo("trial/run-1/report.html\n");
    Path fetched = copy.resolve("trial/run-1");
    assertThat(Studies.table(fetched))
        .extracting(row -> row.get("algorithm") + row.get("seed"))
        .containsExactly("lamdls21", "lamdls22", "lamdls23", "mgm21", "mgm22", "mgm23");
    for (Path file : stored(fetched).keySet()) {
      JsonNode result = Trials.assertTwoOptAndFalling(problem, file.getParent());
      assertThat(result.get("nodes")).hasSize(2);
      Map.of("v0", "east", "v1", "west")
          .forEach(
              (agent, label) ->
                  assertThat(
                          result
                              .at("/nodes/" + result.at("/placement/" + agent) + "/label")
                              .asText())
                      .isEqualTo(label));
    }
    assertThat(chart.fetch(copy, "trial", "run-2").err()).contains("no folder run-2", "run-1");
  }

  @Test
  void threeShardsGiveTheUnshardedTableThoughOneIsKilled() throws IOException {
    String plan =
        """
        seeds: 60
        problems: {generate: uniform, agents: 40}
        algorithms: [lamdls2, mgm2]
        delays: uniform:100
        """;
    Path whole = Studies.run(Files.createDirectory(folder.resolve("whole")), plan);
    HelmChart chart =
        new HelmChart(
            lab,
            image,
            folder,
            "--set=plan.shards=3,plan.existingClaim=trial-results,plan.file=plans/p.yaml");
    Path claim = chart.volume("trial-results");
    Files.writeString(Files.createDirectory(claim.resolve("plans")).resolve("p.yaml"), plan);
    assertThat(chart.startNodes()).isEmpty();
    Path study = claim.resolve("run-1");
    Path shard = study.resolve("shards/1");

    Child killed = chart.startJob(lab.newHost(), 1);
    Await.until(killed::err, () -> !stored(shard).isEmpty());
    killed.kill();
    Map<Path, Object> before = stored(shard);
    assertThat(before).hasSizeLessThan(40);
    List.of(chart.startJob(lab.newHost(), 0), chart.startJob(lab.newHost(), 2))
        .forEach(Child::succeed);
    assertThat(chart.fetch(folder.resolve("early"), "trial").err()).contains("no report yet");

    chart.startJob(lab.newHost(), 1).succeed();
    assertThat(stored(shard)).hasSize(40).containsAllEntriesOf(before);
    chart.fetch(folder.resolve("copy"), "trial").succeed();
    Path merged = folder.resolve("copy/trial/run-1");
    assertThat(Studies.table(merged)).hasSize(120).isEqualTo(Studies.table(whole));
    for (String table : List.of("summary.csv", "tests.csv", "means.csv")) {
      assertThat(merged.resolve(table)).hasSameTextualContentAs(whole.resolve(table));
    }
  }

  @Test
  void composeSolvesAndPrometheusAnswersTheDashboard() throws IOException {
    Problem problem = Trials.problem(30, 8);
    Path problems = folder.resolve("problems");
    ProblemFiles.write(problem, problems.resolve("problem.yaml"));
    Map<String, String> quick = Map.of("NODES", "2", "PROBLEMS", problems.toString());
    Compose compose = new Compose(lab, image, folder, quick);
    Host monitor = lab.newHost();
    Child prometheus = compose.start("prometheus", monitor);
    Host home = lab.newHost();
    assertThat(compose.start("certs", home).succeed()).startsWith("Made");
    assertThat(compose.start("certs", home).succeed()).startsWith("Kept");
    List<Child> nodes = new ArrayList<>();
    for (int i = 0; i < compose.replicas("node"); i++) {
      Host host = lab.newHost();
      assertThat(compose.isHealthy("node", host)).isFalse();
      nodes.add(compose.start("node", host));
      nodes.get(i).await("listening on");
      assertThat(compose.isHealthy("node", host)).isTrue();
    }
    Path results = compose.volume("results").resolve("latest");
    compose.start("orchestrator", home).succeed();
    Trials.assertTwoOptAndFalling(problem, results);
    assertThat(nodes).hasSize(2).allMatch(node -> node.err().contains("joined epoch 0"));

    // This run is slow enough to last until the test stops it.
    Map<String, String> slow =
        Map.of("NODES", "2", "PROBLEMS", problems.toString(), "DELAY", "constant:3s");
    Child run = new Compose(lab, image, folder, slow).start("orchestrator", home);
    run.await("agents start");
    prometheus.await("ready to receive web requests");
    JsonNode dashboard =
        Trials.JSON.readTree(Image.DEPLOY.resolve("monitoring/dashboard.json").toFile());
    assertThat(dashboard.findValuesAsText("expr"))
        .hasSizeGreaterThanOrEqualTo(dashboard.get("panels").size())
        .filteredOn(query -> !query.contains("tandem_study_"))
        .allSatisfy(query -> awaitData(monitor, query.replace("$__rate_interval", "20s")));

    awaitData(monitor, "sum(tandem_node_variables) == 30");
    String upTo = "sum(tandem_node_delay_requested_seconds_bucket{le=~'%s(.0)?'})";
    awaitData(monitor, upTo.formatted(5) + " > " + upTo.formatted(2));
    nodes.get(0).process().destroy();
    awaitData(monitor, "tandem_run_recoveries_total >= 1 and tandem_run_nodes == 1");
    long cost = (long) awaitData(monitor, "tandem_run_cost");
    run.process().destroy();
    assertThat(run.exitStatus()).isEqualTo(143);
    assertThat(Files.readAllLines(results.resolve("snapshots.csv")))
        .anyMatch(row -> row.matches("[^,]*," + cost + ",.*"));

    Files.writeString(
        problems.resolve("plan.yaml"),
        "{seeds: 2, warm_up: 0s, problems: problem.yaml, algorithms: mgm, delays: 'constant:30s'}");
    Child study =
        new Compose(lab, image, folder, Map.of("NODES", "1", "PROBLEMS", problems.toString()))
            .start("study", home);
    assertThat(dashboard.findValuesAsText("expr"))
        .filteredOn(query -> query.contains("tandem_study_"))
        .extracting(query -> awaitData(monitor, query))
        .containsExactly(0.0, 2.0, 0.0);
    study.kill();
    assertStopsCleanly(nodes);
  }

  /** Waits until a query gives a number, and returns it. */
  private double awaitData(Host prometheus, String query) {
    String url = "http://" + prometheus.ip() + ":9090/api/v1/query";
    double[] value = {Double.NaN};
    Await.until(
        "data from " + query,
        () -> {
          JsonNode answer =
              Trials.JSON.readTree(lab.get(url, "--data-urlencode", "query=" + query));
          value[0] = answer.at("/data/result/0/value/1").asDouble(Double.NaN);
          return Double.isFinite(value[0]);
        });
    return value[0];
  }
}
