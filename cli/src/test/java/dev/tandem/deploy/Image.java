package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.words;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Trials;
import dev.tandem.deploy.Lab.Host;
import dev.tandem.deploy.Processes.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Stands in for a container engine. It follows the last stage of the Dockerfile in a folder, with
 * this machine's /usr for the base image, and runs commands in a read-only chroot of that folder.
 */
final class Image {
  static final Path DEPLOY = Path.of("../deploy").toAbsolutePath().normalize();

  /** A file or folder of the machine, and where the container sees it. */
  record Mount(Path source, String target, boolean readOnly) {}

  /** The command includes the entry point. */
  record Container(
      String user, List<String> command, Map<String, String> variables, List<Mount> mounts) {}

  final Path root;
  String user = "0:0";
  List<String> entryPoint = List.of();

  private final Map<String, String> variables =
      new LinkedHashMap<>(Map.of("PATH", "/usr/sbin:/usr/bin"));
  private String workingFolder = "/";

  Image(Path folder) throws IOException {
    root = folder.resolve("root");
    for (String name : List.of("usr", "etc", "proc", "dev", "tmp")) {
      Files.createDirectories(root.resolve(name));
    }
    for (String name : List.of("bin", "lib", "lib64")) {
      Files.createSymbolicLink(root.resolve(name), Path.of("usr", name));
    }
    Files.writeString(root.resolve("etc/hosts"), "127.0.0.1 localhost\n");
    String[] stages = Files.readString(DEPLOY.resolve("Dockerfile")).split("\nFROM .*\n", -1);
    try (Processes processes = new Processes(folder)) {
      for (String line : stages[2].lines().filter(text -> !text.matches("#.*|")).toList()) {
        String[] parts = line.split(" ", 2);
        follow(parts[0], parts[1], stages[1], processes);
      }
    }
  }

  private void follow(String instruction, String rest, String buildStage, Processes processes)
      throws IOException {
    switch (instruction) {
      case "COPY" -> {
        String[] paths = rest.split(" ", -1);
        assertThat(buildStage).contains("RUN sh deploy/assemble.sh " + paths[1] + "\n");
        processes.run("sh", DEPLOY.resolve("assemble.sh"), root + paths[2]);
      }
      case "RUN" ->
          processes.run(
              enter(new Container(user, words("sh", "-c", rest), Map.of(), List.of()), false));
      case "ENV" -> variables.put(rest.split("=", 2)[0], rest.split("=", 2)[1]);
      case "USER" -> user = rest;
      case "WORKDIR" -> workingFolder = rest;
      case "ENTRYPOINT" -> entryPoint = List.of(Trials.JSON.readValue(rest, String[].class));
      default -> assertThat(instruction).isIn("EXPOSE", "CMD");
    }
  }

  void resolveNamesAt(String server) throws IOException {
    Files.writeString(root.resolve("etc/resolv.conf"), "nameserver " + server + "\n");
  }

  Child start(Lab lab, Host host, Container container) {
    assertThat(container.user).as("the user and group").matches("[1-9]\\d*:[1-9]\\d*");
    return lab.processes.start(host.exec(enter(container, true)));
  }

  /** Text for a shell, which runs the container with any words that follow, and with no network. */
  String shellCommand(Container container) {
    return shell("unshare", "--net", enter(container, true));
  }

  /** The mounts are in a namespace of the process's own, and end with it. */
  private List<String> enter(Container container, boolean readOnly) {
    List<String> script = new ArrayList<>();
    script.add(shell("mount", "--bind", root, root));
    script.add(shell("mount", "-t", "proc", "proc", root + "/proc"));
    List<Mount> mounts = new ArrayList<>(container.mounts);
    mounts.add(new Mount(Path.of("/usr"), "/usr", true));
    for (String device : List.of("/dev/null", "/dev/random", "/dev/urandom")) {
      mounts.add(new Mount(Path.of(device), device, false));
    }
    for (Mount mount : mounts) {
      Path point = Path.of(root + mount.target);
      boolean isFolder = Files.isDirectory(mount.source);
      script.add(shell("mkdir", "-p", isFolder ? point : point.getParent()));
      if (!isFolder) {
        script.add(shell("touch", point));
      }
      script.add(shell("mount", "-o", mount.readOnly ? "bind,ro" : "bind", mount.source, point));
    }
    if (readOnly) {
      script.add(shell("mount", "-o", "remount,bind,ro", root));
    }
    Map<String, String> all = new LinkedHashMap<>(variables);
    all.putAll(container.variables);
    // An engine sets it, and without it a node would look up this machine's name.
    all.put("HOSTNAME", "container");
    script.add(
        shell(
                words(
                    "exec", "setpriv", "--no-new-privs", "chroot", "--userspec=" + container.user),
                words(root, "env", "-i", "-C", workingFolder),
                all.entrySet().stream()
                    .map(entry -> entry.getKey() + "=" + entry.getValue())
                    .toList(),
                container.command)
            + " \"$@\"");
    return words(
        "unshare",
        "--mount",
        "--propagation=private",
        "sh",
        "-ec",
        String.join("\n", script),
        "sh");
  }

  private static String shell(Object... command) {
    return words(command).stream()
        .map(word -> "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
