// The same typed result of a real message, from a shape and from fast-xml-parser's objects.
import { x } from '../../dist/index.mjs'
import { fastXmlParser } from './peers.mjs'

/** For the generated feed of the example service. */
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

const list = (value) => [value ?? []].flat()
const trimmed = (path) => x.string(path).map((text) => text.trim())

const rss = {
  shape: x.array(
    '/rss/channel/item',
    x.object({
      title: trimmed('title'),
      link: trimmed('link'),
      id: trimmed('guid'),
      published: x.date('pubDate'),
    }),
  ),
  read: ({ rss }) =>
    rss.channel.item.map((item) => ({
      title: item.title,
      link: item.link,
      id: item.guid['#text'],
      published: new Date(item.pubDate),
    })),
}

const atom = {
  options: { namespaces: { '': 'http://www.w3.org/2005/Atom' } },
  shape: x.array(
    '/feed/entry',
    x.object({ id: x.string('id'), links: x.array('link', x.string('@href')), updated: x.date('updated') }),
  ),
  read: ({ feed }) =>
    list(feed.entry).map((entry) => ({
      id: entry.id,
      links: list(entry.link).map((link) => link['@_href']),
      updated: new Date(entry.updated),
    })),
}

const saml = {
  shape: x.object('/samlp:Response/saml:Assertion', {
    issuer: x.string('saml:Issuer'),
    subject: trimmed('saml:Subject/saml:NameID'),
    expires: x.date('saml:Conditions/@NotOnOrAfter'),
    claims: x.array(
      'saml:AttributeStatement/saml:Attribute',
      x.object({ name: x.string('@Name'), value: trimmed('saml:AttributeValue') }),
    ),
  }),
  read({ 'samlp:Response': { 'saml:Assertion': assertion } }) {
    return {
      issuer: assertion['saml:Issuer'],
      subject: assertion['saml:Subject']['saml:NameID']['#text'],
      expires: new Date(assertion['saml:Conditions']['@_NotOnOrAfter']),
      claims: assertion['saml:AttributeStatement']['saml:Attribute'].map((claim) => ({
        name: claim['@_Name'],
        value: claim['saml:AttributeValue']['#text'],
      })),
    }
  },
}

const pom = {
  options: { namespaces: { '': 'http://maven.apache.org/POM/4.0.0' } },
  shape: x.object('/project', {
    group: x.string('groupId'),
    artifact: x.string('artifactId'),
    version: x.string('version'),
    parent: x.string('parent/artifactId'),
  }),
  read: ({ project }) => ({
    group: project.groupId,
    artifact: project.artifactId,
    version: project.version,
    parent: project.parent.artifactId,
  }),
}

const styles = {
  shape: x.array(
    '/w:styles/w:latentStyles/w:lsdException',
    x.object({ name: x.string('@w:name'), priority: x.int('@w:uiPriority').optional() }),
  ),
  read: (value) =>
    value['w:styles']['w:latentStyles']['w:lsdException'].map((one) => ({
      name: one['@_w:name'],
      priority: one['@_w:uiPriority'] && Number(one['@_w:uiPriority']),
    })),
}

export const tasks = {
  'Atom, one entry': atom,
  'Atom with XHTML': atom,
  'RSS, blog': rss,
  'RSS, newspaper': rss,
  'SAML response': saml,
  'Maven POM': pom,
  'Word styles': styles,
}
