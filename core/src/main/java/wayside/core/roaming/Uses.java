package wayside.core.roaming;

import java.util.AbstractList;
import java.util.Arrays;
import wayside.core.store.DocumentId;

/**
 * The documents that one client uses, least recently used first. Every client has such a list, and
 * it is short, so it is kept in plain arrays and searched from the end.
 */
final class Uses extends AbstractList<Use> {
  private static final int GROWTH = 8;

  private final int maxSize;
  private DocumentId[] documents;
  private int[] hashes;

  /** Two for each document: its requests, and the time of the first. */
  private long[] figures;

  private int size;

  Uses(int expectedSize, int maxSize) {
    this.maxSize = maxSize;
    documents = new DocumentId[Math.min(expectedSize, maxSize)];
    hashes = new int[documents.length];
    figures = new long[2 * documents.length];
  }

  @Override
  public Use get(int index) {
    if (index >= size) {
      throw new IndexOutOfBoundsException(index);
    }
    return new Use(documents[index], figures[2 * index], figures[2 * index + 1]);
  }

  @Override
  public int size() {
    return size;
  }

  int maxSize() {
    return maxSize;
  }

  /** 0 for a document that is not listed. */
  long requestsFor(DocumentId document) {
    int index = find(document, document.hashCode());
    return index < 0 ? 0 : figures[2 * index];
  }

  /** Adds to what is known of the document, which becomes the latest. Gives the total. */
  Use count(Use use) {
    int hash = use.document().hashCode();
    int index = find(use.document(), hash);
    Use total = index < 0 ? use : get(index).plus(use);
    if (index >= 0 || size == maxSize) {
      closeGap(Math.max(index, 0));
    } else if (size == documents.length) {
      grow();
    }
    documents[size] = total.document();
    hashes[size] = hash;
    figures[2 * size] = total.requests();
    figures[2 * size + 1] = total.firstAtNanos();
    size++;
    return total;
  }

  void forget(DocumentId document) {
    int index = find(document, document.hashCode());
    if (index >= 0) {
      closeGap(index);
    }
  }

  private int find(DocumentId document, int hash) {
    for (int index = size - 1; index >= 0; index--) {
      if (hashes[index] == hash && documents[index].equals(document)) {
        return index;
      }
    }
    return -1;
  }

  private void closeGap(int index) {
    int later = --size - index;
    System.arraycopy(documents, index + 1, documents, index, later);
    System.arraycopy(hashes, index + 1, hashes, index, later);
    System.arraycopy(figures, 2 * index + 2, figures, 2 * index, 2 * later);
  }

  private void grow() {
    documents = Arrays.copyOf(documents, Math.min(size + GROWTH, maxSize));
    hashes = Arrays.copyOf(hashes, documents.length);
    figures = Arrays.copyOf(figures, 2 * documents.length);
  }
}
