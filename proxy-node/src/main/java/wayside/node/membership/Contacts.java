package wayside.node.membership;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.node.http.Url;
import wayside.node.peer.Greeting;

/**
 * The addresses that a node greets, and the neighbours that are up at them. Any thread may read the
 * neighbours; the rest belongs to the station's.
 */
final class Contacts {
  private final List<Contact> contacts = new ArrayList<>();
  private final Map<NodeId, Neighbour> up = new ConcurrentHashMap<>();

  List<Contact> all() {
    return List.copyOf(contacts);
  }

  boolean isFull() {
    return contacts.size() >= Membership.MAX_PEERS;
  }

  boolean contains(Contact contact) {
    return contacts.contains(contact);
  }

  Contact add(Url url, Contact.Tie tie) {
    Contact contact = new Contact(url, tie);
    contacts.add(contact);
    return contact;
  }

  void remove(Contact contact) {
    contact.cancelNext();
    contacts.remove(contact);
  }

  /** Makes these the chosen ones, and gives the contacts that are new. */
  List<Contact> choose(Map<Url, NodeId> peers) {
    for (Contact contact : all()) {
      boolean wanted = peers.containsKey(contact.url);
      if (contact.tie == Contact.Tie.CHOSEN && !wanted && contact.neighbour == null) {
        remove(contact);
      } else if (contact.tie != Contact.Tie.LISTED) {
        contact.tie = wanted ? Contact.Tie.CHOSEN : Contact.Tie.GUEST;
      }
    }
    List<Contact> added = new ArrayList<>();
    peers.forEach(
        (url, id) -> {
          Contact known = of(id);
          boolean listedByAnotherName = known != null && known.tie == Contact.Tie.LISTED;
          if (at(url) == null && !listedByAnotherName && !isFull()) {
            added.add(add(url, Contact.Tie.CHOSEN));
          }
        });
    return added;
  }

  Set<Url> failing() {
    return contacts.stream()
        .filter(Contact::isFailing)
        .map(contact -> contact.url)
        .collect(Collectors.toSet());
  }

  @Nullable Contact at(Url url) {
    return contacts.stream().filter(contact -> contact.url.equals(url)).findFirst().orElse(null);
  }

  /** The contact through which a neighbour is up. */
  @Nullable Contact of(NodeId id) {
    Neighbour neighbour = up.get(id);
    return contacts.stream()
        .filter(contact -> neighbour != null && contact.neighbour == neighbour)
        .findFirst()
        .orElse(null);
  }

  /** The contact through which another instance with the greeting's id is up. */
  @Nullable Contact rivalOf(Greeting greeting) {
    Neighbour holder = up.get(greeting.profile().id());
    return holder == null || holder.greeting.instance().equals(greeting.instance())
        ? null
        : of(holder.id());
  }

  /** Why a node with this greeting cannot be a neighbour, if it cannot. */
  @Nullable String clashOf(Greeting greeting, NodeId self, @Nullable Contact through) {
    NodeId id = greeting.profile().id();
    Contact rival = rivalOf(greeting);
    return id.equals(self) || (rival != null && rival != through)
        ? "two nodes have the id " + id + "; give each its own with --id"
        : null;
  }

  Collection<Neighbour> neighbours() {
    return up.values();
  }

  @Nullable Neighbour neighbour(NodeId id) {
    return up.get(id);
  }

  void markUp(Contact contact, Neighbour neighbour) {
    contact.neighbour = neighbour;
    up.put(neighbour.id(), neighbour);
  }

  /** Gives the neighbour that was up at the contact, if one was. */
  @Nullable Neighbour markDown(Contact contact) {
    Neighbour neighbour = contact.neighbour;
    if (neighbour != null) {
      contact.neighbour = null;
      up.remove(neighbour.id());
    }
    return neighbour;
  }
}
