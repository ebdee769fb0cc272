// The same typed result from each library.
import { x } from '../../dist/index.mjs'
import { listing, rss } from './messages.mjs'
import { fastXmlParser } from './peers.mjs'

export function feedWithFastXmlParser(bytes) {
  const { title, item } = fastXmlParser.parse(bytes).rss.channel
  return {
    title,
    items: item.map((one) => ({
      id: Number(one.guid['#text']),
      title: one.title,
      published: new Date(one.pubDate),
    })),
  }
}

export const tasks = [
  {
    name: 'RSS 50 KB (generated)',
    bytes: Buffer.from(rss(50_000)),
    shape: x.object({
      title: x.string('/rss/channel/title'),
      items: x.array(
        '/rss/channel/item',
        x.object({ id: x.int('guid'), title: x.string('title'), published: x.date('pubDate') }),
      ),
    }),
    fastXmlParser: feedWithFastXmlParser,
    template: {
      title: '/rss/channel/title',
      items: ['/rss/channel/item', { id: 'number(guid)', title: 'title', published: 'pubDate' }],
    },
    afterCamaro: ({ title, items }) => ({
      title,
      items: items.map((item) => ({ ...item, published: new Date(item.published) })),
    }),
  },
  {
    name: 'S3 listing 100 KB (generated)',
    bytes: Buffer.from(listing(100_000)),
    options: { namespaces: { '': 'http://s3.amazonaws.com/doc/2006-03-01/' } },
    shape: x.array(
      '/ListBucketResult/Contents',
      x.object({ key: x.string('Key'), size: x.int('Size'), modified: x.date('LastModified') }),
    ),
    fastXmlParser: (bytes) =>
      fastXmlParser.parse(bytes).ListBucketResult.Contents.map((one) => ({
        key: one.Key,
        size: Number(one.Size),
        modified: new Date(one.LastModified),
      })),
    template: ['/ListBucketResult/Contents', { key: 'Key', size: 'number(Size)', modified: 'LastModified' }],
    afterCamaro: (items) => items.map((item) => ({ ...item, modified: new Date(item.modified) })),
  },
]
