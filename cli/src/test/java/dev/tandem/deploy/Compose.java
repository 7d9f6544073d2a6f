package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.words;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.api.Trials;
import dev.tandem.deploy.Image.Container;
import dev.tandem.deploy.Image.Mount;
import dev.tandem.deploy.Lab.Host;
import dev.tandem.deploy.Processes.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** The services of the Compose file, once Compose has checked it and filled in its variables. */
final class Compose {
  private final Lab lab;
  private final Image image;
  private final Path folder;
  private final JsonNode services;

  Compose(Lab lab, Image image, Path folder, Map<String, String> variables) {
    this.lab = lab;
    this.image = image;
    this.folder = folder;
    // This subcommand only reads the file; it needs no engine.
    List<String> config =
        words(
            words("docker-compose", "-f", Image.DEPLOY.resolve("compose.yaml")),
            words("--profile", "solve", "--profile", "study", "--profile", "monitoring", "config"));
    Object file = new Yaml().load(lab.processes.startWith(variables, config).succeed());
    services = Trials.JSON.valueToTree(file).get("services");
  }

  int replicas(String service) {
    return services.get(service).at("/deploy/replicas").asInt();
  }

  Path volume(String name) {
    return folder.resolve("volume-" + name);
  }

  /** Starts one container of a service, and lists it under the service's name. */
  Child start(String name, Host host) throws IOException {
    JsonNode service = services.get(name);
    // Debian's Prometheus stands in for the image, which also runs it as nobody.
    boolean ours = !name.equals("prometheus");
    String user = ours ? image.user : "65534:65534";
    Map<String, String> variables = new HashMap<>();
    for (var variable : service.path("environment").properties()) {
      variables.put(variable.getKey(), variable.getValue().asText());
    }
    List<Mount> mounts = new ArrayList<>();
    for (JsonNode target : service.path("tmpfs")) {
      Path empty = Files.createTempDirectory(folder, "tmpfs");
      lab.processes.run("chmod", "1777", empty);
      mounts.add(new Mount(empty, target.asText(), false));
    }
    for (JsonNode volume : service.get("volumes")) {
      String[] parts = volume.asText().split(":", -1);
      Path source = parts[0].startsWith("/") ? Path.of(parts[0]) : volume(parts[0]);
      if (!parts[0].startsWith("/") && !Files.exists(source)) {
        String owner = ours ? "--reference=" + image.root + parts[1] : user;
        lab.processes.run("chown", owner, Files.createDirectory(source));
      }
      mounts.add(new Mount(source, parts[1], parts[2].equals("ro")));
    }
    List<String> command =
        words(ours ? image.entryPoint : "prometheus", Manifests.strings(service.get("command")));
    lab.publish(name, host);
    return image.start(lab, host, new Container(user, command, variables, mounts));
  }

  boolean isHealthy(String name, Host host) {
    List<String> test = Manifests.strings(services.get(name).at("/healthcheck/test"));
    Container check = new Container(image.user, test.subList(1, test.size()), Map.of(), List.of());
    return image.start(lab, host, check).exitStatus() == 0;
  }
}
