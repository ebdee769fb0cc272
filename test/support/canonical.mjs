const escapes = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
}
const escaped = (text) => text.replace(/[&<>"\t\n\r]/g, (character) => escapes[character])
const byName = (a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name))

/** The canonical form of the W3C XML test suite. */
export function canonical(node) {
  const content = () => node.childNodes().map(canonical).join('')
  switch (node.kind) {
    case 'document':
      return content()
    case 'element': {
      const attributes = node
        .attributes()
        .sort(byName)
        .map(({ name, value }) => ` ${name}="${escaped(value)}"`)
      return `<${node.name}${attributes.join('')}>${content()}</${node.name}>`
    }
    case 'processing-instruction':
      return `<?${node.name} ${node.value}?>`
    case 'comment':
      return ''
    default:
      return escaped(node.value)
  }
}
