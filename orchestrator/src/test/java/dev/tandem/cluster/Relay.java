package dev.tandem.cluster;

import dev.tandem.stream.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A port on loopback that counts connections, and passes them on to a node. */
final class Relay implements AutoCloseable {
  final AtomicInteger connections = new AtomicInteger();

  /** How many of the next connections it hangs up on. */
  final AtomicInteger toRefuse = new AtomicInteger();

  private final ServerSocket port = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  Relay() throws IOException {}

  String address() {
    return "127.0.0.1:" + port.getLocalPort();
  }

  void passTo(Address node) {
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket caller = port.accept();
              connections.incrementAndGet();
              if (toRefuse.getAndDecrement() > 0) {
                caller.close();
              } else {
                Socket called = new Socket(node.host(), node.port());
                sockets.addAll(List.of(caller, called));
                threads.execute(() -> copy(caller, called));
                threads.execute(() -> copy(called, caller));
              }
            }
          } catch (IOException e) {
            // The relay has been closed.
          }
        });
  }

  private static void copy(Socket from, Socket to) {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException e) {
      // One side has hung up, and now so has the other.
    }
  }

  void hangUp() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    port.close();
    hangUp();
    threads.shutdown();
  }
}
