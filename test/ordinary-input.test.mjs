// Everyday input that XML parsers for JavaScript are known to misread.
import { expect, test } from 'vitest'
import { errorOf, vsXml } from './support/index.mjs'

const utf16 = Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><fare>9 €</fare>', 'utf16le')
const latin1 = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><dish>crème brûlée</dish>', 'latin1')

test.each([
  [
    'identifiers stay text',
    '<part><lot>0E41</lot><bin>00730</bin></part>',
    "concat(/part/lot,'|',/part/bin)",
    '0E41|00730',
  ],
  [
    'entities are decoded once',
    '<tip>type &amp;gt; or &amp;#65; here</tip>',
    'string(/tip)',
    'type &gt; or &#65; here',
  ],
  ['character references', '<shop sign="5 o&#39;clock caf&#xE9;"/>', 'string(/shop/@sign)', "5 o'clock café"],
  [
    'CDATA is literal',
    '<snip><![CDATA[salt &amp; pepper &#33;]]></snip>',
    'string(/snip)',
    'salt &amp; pepper &#33;',
  ],
  [
    'attribute white space',
    '<cell raw="up\n\tdown" ref="up&#10;&#9;down"/>',
    "concat(/cell/@raw,'|',/cell/@ref)",
    'up  down|up\n\tdown',
  ],
  ['line ends', '<log>one\r\ntwo\rthree&#13;four</log>', 'string(/log)', 'one\ntwo\nthree\rfour'],
  ['blank text', '<fmt><sep role="word"> </sep></fmt>', "concat('[',/fmt/sep,']')", '[ ]'],
  [
    'mixed content',
    '<step><b>Stir</b> then <i>wait</i> and <b>pour</b>.</step>',
    'string(/step)',
    'Stir then wait and pour.',
  ],
  [
    'names that JavaScript reserves',
    '<class><constructor>init</constructor><prototype>draft</prototype></class>',
    "concat(count(/class/*),'|',/class/constructor,'|',/class/prototype)",
    '2|init|draft',
  ],
  [
    'names beyond ASCII',
    '<склад größe="3"><品名>чай</品名></склад>',
    "concat(name(/*),'|',/*/@größe,'|',/*/品名)",
    'склад|3|чай',
  ],
  [
    'a byte order mark',
    '\ufeff<?xml version="1.0" encoding="UTF-8"?><state>open</state>',
    'string(/state)',
    'open',
  ],
  ['UTF-16', utf16, 'string(/fare)', '9 €'],
  ['ISO-8859-1', latin1, 'string(/dish)', 'crème brûlée'],
  [
    'a default namespace',
    '<order xmlns="urn:example:shop" ref="k7"/>',
    "concat(namespace-uri(/*),'|',namespace-uri(/*/@ref),'|',/*/@ref)",
    'urn:example:shop||k7',
  ],
])('%s', (_, xml, expression, expected) => {
  for (const input of [xml, Buffer.from(xml)]) expect(vsXml.parse(input).evaluate(expression)).toBe(expected)
})

test.each([
  ['<batch><job>one</job><job>two</job>', 'UNEXPECTED_END'],
  ['<lamp state="on" state="off"/>', 'DUPLICATE_ATTRIBUTE'],
])('%s is refused', (xml, code) => expect(errorOf(() => vsXml.parse(xml)).code).toBe(code))
