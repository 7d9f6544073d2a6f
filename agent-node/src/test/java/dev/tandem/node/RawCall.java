package dev.tandem.node;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.tandem.Version;
import dev.tandem.oracle.Await;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.LinkGreeting;
import dev.tandem.proto.v1.Seed;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** A gRPC call on a connection of its own that sends whatever bytes it is given. */
public final class RawCall implements AutoCloseable {
  public static final String SESSION = "tandem.v1.Control/Session";
  public static final String LINK = "tandem.v1.Messaging/Link";
  public static final String EXCHANGE = "tandem.v1.Messaging/Exchange";
  public static final String HEALTH_WATCH = "grpc.health.v1.Health/Watch";
  public static final String REFLECTION =
      "grpc.reflection.v1.ServerReflection/ServerReflectionInfo";

  private static final MethodDescriptor.Marshaller<ByteString> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(ByteString bytes) {
          return bytes.newInput();
        }

        @Override
        public ByteString parse(InputStream stream) {
          try {
            return ByteString.readFrom(stream);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  public final List<ByteString> replies = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Status> end = new CompletableFuture<>();
  private final ManagedChannel channel;
  private final ClientCall<ByteString, ByteString> call;

  public RawCall(Address node, ChannelCredentials credentials, String method) {
    channel =
        Grpc.newChannelBuilderForAddress(node.host(), node.port(), credentials)
            .overrideAuthority(Credentials.NODE_NAME)
            .proxyDetector(unused -> null)
            .build();
    call =
        channel.newCall(
            MethodDescriptor.newBuilder(BYTES, BYTES)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .setFullMethodName(method)
                .build(),
            CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(ByteString reply) {
            replies.add(reply);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status);
          }
        },
        new Metadata());
    call.request(Integer.MAX_VALUE);
  }

  public static Command hello(String runId) {
    Command.Hello.Builder hello =
        Command.Hello.newBuilder()
            .setVersion(Version.NUMBER)
            .setRunId(runId)
            .setFaultTimeoutNanos(Duration.ofHours(1).toNanos());
    return Command.newBuilder().setHello(hello).build();
  }

  public static Command seed(Seed.Builder seed) {
    Command.SeedChunk.Builder chunk =
        Command.SeedChunk.newBuilder().setData(seed.build().toByteString()).setLast(true);
    return Command.newBuilder().setSeedChunk(chunk).build();
  }

  /** From node 1 to node 0. */
  public static Batch greeting(String runId, long epoch) {
    return Batch.newBuilder()
        .setGreeting(LinkGreeting.newBuilder().setRunId(runId).setEpoch(epoch).setFromNode(1))
        .build();
  }

  public RawCall send(ByteString bytes) {
    call.sendMessage(bytes);
    return this;
  }

  public RawCall send(MessageLite message) {
    return send(message.toByteString());
  }

  public void halfClose() {
    call.halfClose();
  }

  public boolean hasEnded() {
    return end.isDone();
  }

  /** Waits for the node or the network to end the call. */
  public Status ending() {
    Await.until("the end of a call", end::isDone);
    close();
    return end.join();
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
