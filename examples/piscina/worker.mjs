import { load } from 'vs-xml'

export default function summarise({ image, address }) {
  // The main thread made these bytes, so they need no check, and loading takes constant time.
  const book = load(image, { verify: false }).at(address)
  return `${book.attr('id')}: ${book.child('title').text}`
}
