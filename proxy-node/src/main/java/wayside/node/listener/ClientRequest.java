package wayside.node.listener;

import java.net.InetSocketAddress;
import java.util.function.Consumer;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/**
 * A well-framed request, as the client sent it.
 *
 * @param target the request target, untouched
 * @param version such as {@code 1.1}
 * @param showedMeshKey whether it came over the mesh's mutual TLS
 * @param interim passes a 1xx response on to the client, if the client can take one
 */
public record ClientRequest(
    String method,
    String target,
    String version,
    Fields fields,
    Body body,
    InetSocketAddress client,
    ClientAccount account,
    boolean showedMeshKey,
    Consumer<ResponseHead> interim) {
  public ClientRequest with(Fields newFields, Body newBody) {
    return new ClientRequest(
        method, target, version, newFields, newBody, client, account, showedMeshKey, interim);
  }

  public ClientRequest to(String newTarget, Fields newFields) {
    return new ClientRequest(
        method, newTarget, version, newFields, body, client, account, showedMeshKey, interim);
  }

  boolean isHttp10() {
    return version.equals("1.0");
  }
}
