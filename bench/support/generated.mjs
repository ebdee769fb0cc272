// Generated documents, the same in every run, for what needs a size that no real file has.
const words =
  'order parcel invoice north harbour café update review signal garden market travel season report'.split(' ')
const pick = (seed) => words[(Math.imul(seed + 1, 2654435761) >>> 8) % words.length]
const phrase = (seed, count) => Array.from({ length: count }, (_, index) => pick(seed * 31 + index * 7)).join(' ')
const day = (seed) => new Date(Date.UTC(2024, 0, 1) + seed * 5_431_000)

function fill(size, head, item, tail) {
  const parts = [head]
  for (let index = 0, total = head.length + tail.length; total < size; index++) {
    parts.push(item(index))
    total += parts.at(-1).length
  }
  return parts.join('') + tail
}

export const rss = (size) =>
  fill(
    size,
    `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <channel>
    <title>Harbour news</title>
    <link>https://news.example/</link>
`,
    (index) => `    <item>
      <title>${phrase(index, 4)} &amp; ${phrase(index + 1, 2)}</title>
      <link>https://news.example/articles/${index}?from=feed</link>
      <guid isPermaLink="false">${100000 + index}</guid>
      <pubDate>${day(index).toUTCString()}</pubDate>
      <dc:creator>Desk ${index % 7}</dc:creator>
      <description><![CDATA[<p>${phrase(index, 30)}</p>]]></description>
    </item>
`,
    '  </channel>\n</rss>\n',
  )

export const listingHead =
  '<?xml version="1.0" encoding="UTF-8"?>\n<ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/"><Name>photos</Name><IsTruncated>false</IsTruncated>'
export const listingItem = (index) =>
  `<Contents><Key>${pick(index)}/${index}.jpg</Key><LastModified>${day(index % 100_000).toISOString()}</LastModified>` +
  `<ETag>&quot;${(Math.imul(index + 7, 2246822519) >>> 0).toString(16).padStart(8, '0').repeat(4)}&quot;</ETag>` +
  `<Size>${(index * 7919) % 900000}</Size><StorageClass>STANDARD</StorageClass></Contents>`
export const listingTail = '</ListBucketResult>'
export const listing = (size) => fill(size, listingHead, listingItem, listingTail)
/** About 64 KB of whole items, to repeat. */
export const listingBlock = () => Buffer.from(fill(64_000, '', listingItem, ''))
