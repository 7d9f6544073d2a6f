package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.deploy.Image.Container;
import dev.tandem.deploy.Image.Mount;
import dev.tandem.deploy.Lab.Host;
import dev.tandem.deploy.Processes.Child;
import dev.tandem.oracle.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the Helm chart renders, run much as a kubelet would run it. */
final class HelmChart {
  /** Such as OpenShift gives a pod that asks for no user. */
  private static final String NAMESPACE_ID = "1000650000";

  private final Lab lab;
  private final Image image;
  private final Path folder;
  private final Manifests manifests;

  HelmChart(Lab lab, Image image, Path folder, String... flags) {
    this.lab = lab;
    this.image = image;
    this.folder = folder;
    this.manifests = Manifests.render(lab.processes, Manifests.CHART, flags);
  }

  /** Where a volume that is no pod's own lives. A test fills those that the chart only names. */
  Path volume(String name) throws IOException {
    return Files.createDirectories(folder.resolve(name));
  }

  /** Starts the Deployments' pods at once, and lists each under its Services when it is ready. */
  List<Child> startNodes() throws IOException {
    List<JsonNode> owners = new ArrayList<>();
    List<Host> hosts = new ArrayList<>();
    List<Child> pods = new ArrayList<>();
    for (JsonNode deployment : manifests.all("Deployment")) {
      for (int i = 0; i < deployment.at("/spec/replicas").asInt(); i++) {
        Host host = lab.newHost();
        owners.add(deployment);
        hosts.add(host);
        pods.add(startPod(deployment.at("/spec/template/spec"), host, 0));
      }
    }
    for (int i = 0; i < pods.size(); i++) {
      pods.get(i).await("listening on");
      awaitProbes(owners.get(i), hosts.get(i));
      for (JsonNode service : manifests.all("Service")) {
        assertThat(service.at("/spec/clusterIP").asText()).isEqualTo("None");
        if (Manifests.selects(service.at("/spec/selector"), owners.get(i))) {
          lab.publish(service.at("/metadata/name").asText(), hosts.get(i));
        }
      }
    }
    return pods;
  }

  private void awaitProbes(JsonNode deployment, Host host) {
    JsonNode container = deployment.at("/spec/template/spec/containers/0");
    for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
      JsonNode request = container.get(probe).get("httpGet");
      JsonNode port = named(container.get("ports"), request.get("port")).get("containerPort");
      String url = "http://" + host.ip() + ":" + port + request.get("path").asText();
      Await.until(url, () -> !lab.get(url).isEmpty());
    }
    assertThat(scrape(deployment, host)).contains("tandem_node_variables");
  }

  private String scrape(JsonNode workload, Host host) {
    String port = workload.at("/spec/template/metadata/annotations/prometheus.io~1port").asText();
    return lab.get("http://" + host.ip() + ":" + port + "/metrics");
  }

  String scrapeJob(Host host) {
    return scrape(manifests.only("Job"), host);
  }

  /** Starts a pod of the Job, on a new host. */
  Child startJob() throws IOException {
    return startJob(lab.newHost(), 0);
  }

  /** The index counts only in an Indexed Job. */
  Child startJob(Host host, int index) throws IOException {
    assertThat(index).isLessThan(manifests.only("Job").at("/spec/completions").asInt(1));
    return startPod(manifests.jobPod(), host, index);
  }

  /**
   * Runs deploy/fetch.sh in a folder, with a kubectl that knows only the calls that it should make.
   */
  Child fetch(Path into, String... arguments) throws IOException {
    JsonNode pod = manifests.fetchPod();
    JsonNode data = manifests.named("ConfigMap", "trial-fetch").get("data");
    Container idle = container(pod, pod.at("/containers/0"), volumes(pod), 0);
    Container exec = new Container(idle.user(), List.of(), idle.variables(), idle.mounts());
    Path tools = Files.createTempDirectory(folder, "tools");
    Files.writeString(
        tools.resolve("kubectl"),
        """
        #!/bin/sh -e
        case $* in
          'get configmap trial-fetch --output jsonpath={.data.folder}') printf %%s %s ;;
          'get configmap trial-fetch --output jsonpath={.data.pod}') echo manifest ;;
          'create --filename - --output name') grep -qx manifest; touch "$0.pod"; echo pod/p ;;
          'wait pod/p --for condition=Ready '*) test -f "$0.pod" ;;
          'exec pod/p -- '*) shift 3; exec %s "$@" ;;
          'delete pod/p '*) rm "$0.pod" ;;
          *) exit 64 ;;
        esac
        """
            .formatted(data.get("folder").asText(), image.shellCommand(exec)));
    lab.processes.run("chmod", "+x", tools.resolve("kubectl"));
    Child script =
        lab.processes.startWith(
            Map.of("PATH", tools + ":/usr/sbin:/usr/bin"),
            words(
                "env",
                "-C",
                Files.createDirectories(into),
                "bash",
                Image.DEPLOY.resolve("fetch.sh"),
                List.of(arguments)));
    script.exitStatus();
    assertThat(tools.resolve("kubectl.pod")).as("the pod, afterwards").doesNotExist();
    return script;
  }

  private Child startPod(JsonNode pod, Host host, int index) throws IOException {
    Map<JsonNode, Path> volumes = volumes(pod);
    for (JsonNode first : pod.path("initContainers")) {
      image.start(lab, host, container(pod, first, volumes, index)).succeed();
    }
    return image.start(lab, host, container(pod, pod.at("/containers/0"), volumes, index));
  }

  private Map<JsonNode, Path> volumes(JsonNode pod) throws IOException {
    Map<JsonNode, Path> volumes = new HashMap<>();
    for (JsonNode volume : pod.get("volumes")) {
      Path source = provide(volume);
      String group = pod.at("/securityContext/fsGroup").asText(NAMESPACE_ID);
      // Other pods may be writing to a claim.
      String depth = volume.has("persistentVolumeClaim") ? "-h" : "-R";
      lab.processes.run("chown", depth, ":" + group, source);
      lab.processes.run("chmod", "2770", source);
      volumes.put(volume.get("name"), source);
    }
    return volumes;
  }

  private Path provide(JsonNode volume) throws IOException {
    if (volume.has("emptyDir")) {
      return Files.createTempDirectory(folder, "empty");
    }
    if (volume.has("persistentVolumeClaim")) {
      return volume(volume.at("/persistentVolumeClaim/claimName").asText());
    }
    boolean secret = volume.has("secret");
    String name = volume.at(secret ? "/secret/secretName" : "/configMap/name").asText();
    Path source = folder.resolve(name);
    if (!Files.exists(source)) {
      JsonNode object = manifests.named(secret ? "Secret" : "ConfigMap", name);
      // A kubelet keeps the files in a hidden folder, and links to them.
      Path data = Files.createDirectories(source.resolve("..data"));
      for (var file : object.get(secret ? "data" : "binaryData").properties()) {
        byte[] content = Base64.getDecoder().decode(file.getValue().asText());
        Files.write(data.resolve(file.getKey()), content);
        Files.createSymbolicLink(source.resolve(file.getKey()), Path.of("..data", file.getKey()));
      }
    }
    String mode = secret ? Integer.toOctalString(volume.at("/secret/defaultMode").asInt()) : "644";
    lab.processes.run("find", source, "-type", "f", "-exec", "chmod", mode, "{}", "+");
    return source;
  }

  private Container container(
      JsonNode pod, JsonNode container, Map<JsonNode, Path> volumes, int index) {
    assertRestricted(pod, container);
    Map<String, String> variables = new HashMap<>();
    for (JsonNode variable : container.path("env")) {
      String value = variable.path("value").textValue();
      if (value == null) {
        assertThat(manifests.only("Job").at("/spec/completionMode").asText()).isEqualTo("Indexed");
        assertThat(variable.at("/valueFrom/fieldRef/fieldPath").asText())
            .isEqualTo("metadata.annotations['batch.kubernetes.io/job-completion-index']");
        value = Integer.toString(index);
      }
      variables.put(variable.get("name").asText(), value);
    }
    List<String> arguments = new ArrayList<>(Manifests.strings(container.path("args")));
    variables.forEach(
        (name, value) -> arguments.replaceAll(word -> word.replace("$(" + name + ")", value)));
    List<Mount> mounts = new ArrayList<>();
    for (JsonNode mount : container.get("volumeMounts")) {
      mounts.add(
          new Mount(
              volumes.get(mount.get("name")),
              mount.get("mountPath").asText(),
              mount.path("readOnly").asBoolean()));
    }
    return new Container(
        pod.at("/securityContext/runAsUser").asText(NAMESPACE_ID)
            + ":"
            + pod.at("/securityContext/runAsGroup").asText(NAMESPACE_ID),
        words(image.entryPoint, arguments),
        variables,
        mounts);
  }

  /** The controls of the restricted Pod Security Standard that this chart could break. */
  private static void assertRestricted(JsonNode pod, JsonNode container) {
    assertThat(pod.at("/securityContext/runAsNonRoot").toString()).isEqualTo("true");
    assertThat(pod.at("/securityContext/seccompProfile/type").asText()).isEqualTo("RuntimeDefault");
    assertThat(container.at("/securityContext/allowPrivilegeEscalation").toString())
        .isEqualTo("false");
    assertThat(container.at("/securityContext/capabilities").toString())
        .isEqualTo("{\"drop\":[\"ALL\"]}");
    assertThat(pod.toString())
        .doesNotContainPattern("\"(privileged|sysctls|host(Path|Port|Network|PID|IPC))\":");
  }

  private static JsonNode named(JsonNode list, JsonNode name) {
    return list.valueStream().filter(item -> item.get("name").equals(name)).findAny().orElseThrow();
  }
}
