# From the repository root: docker build -f deploy/Dockerfile -t tandem:0.3.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -ntp -Dmaven.test.skip -pl cli -am package
RUN sh deploy/assemble.sh /opt/tandem

FROM debian:bookworm-slim
COPY --from=build /opt/tandem /opt/tandem
# A new named volume takes its owner from the folder that it is mounted on.
RUN install -d -o 10001 -g 10001 /results /certs /certs/node /certs/orchestrator
ENV JAVA_HOME=/opt/tandem/java
ENV LANG=C.UTF-8
USER 10001:10001
WORKDIR /results
EXPOSE 7000 7001 7002
ENTRYPOINT ["/opt/tandem/tandem"]
CMD ["--help"]
