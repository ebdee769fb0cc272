let lastId = 0

/** A number for a document, an archive or an image that no other has. */
export function nextId(): number {
  return ++lastId
}
