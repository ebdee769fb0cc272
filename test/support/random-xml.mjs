/** A seeded document with namespaces, references, line ends and every kind of node. */
export function randomXml({ below, pick }, size = 6) {
  const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')
  const text = () =>
    repeat(below(4), () =>
      pick(['a', ' ', '\n', '\r\n', '\r', 'é', '語😀', '&amp;', '&#13;', '&gt;', '\t', 'x'.repeat(70)]),
    )
  const attributes = () =>
    [' k', '\n  p:k', ' q:l', ' xml:lang', ' a']
      .map((name) => (below(4) === 0 ? `${name}${pick(['=', '=', ' = '])}"${text()}"` : ''))
      .join('') +
    pick([
      '',
      '',
      '',
      '',
      ' xmlns="urn:d"',
      ' xmlns=""',
      ' xmlns:p="urn:other"',
      ' xmlns:unused="urn:u"',
      ' xmlns:p="urn:p"',
    ])
  const node = (depth) =>
    pick([
      text,
      text,
      () => '<![CDATA[<\n>]]>',
      () => '<!--é\n-->',
      () => '<?pi d?>',
      () => element(depth),
      () => element(depth),
      () => element(depth),
    ])()
  function element(depth) {
    const name = pick(['a', 'b', 'p:a', 'q:c'])
    if (depth === 0 || below(5) === 0) return `<${name}${attributes()}/>`
    return `<${name}${attributes()}>${repeat(below(5), () => node(depth - 1))}</${name}${pick(['', '', ' '])}>`
  }
  return `<r xmlns:p="urn:p" xmlns:q="urn:q"${pick(['', ' xml:lang="en"'])}>${repeat(size, () => node(3))}</r>`
}

/** The nodes below a container in document order, with attributes. */
export function nodesOf(container) {
  return container.childNodes().flatMap((node) => [node, ...(node.attributes?.() ?? []), ...nodesOf(node)])
}
