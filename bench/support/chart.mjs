const [WIDTH, LEFT, ROW, TOP] = [640, 120, 26, 44]

/** A bar chart of `[label, value]` pairs as SVG, with our own bars in colour. */
export function chart(title, bars) {
  const scale = (WIDTH - LEFT - 70) / Math.max(...bars.map(([, value]) => value))
  const rows = bars.map(([label, value], index) => {
    const [y, length] = [TOP + index * ROW, Math.round(value * scale)]
    return `  <text x="${LEFT - 8}" y="${y + 14}" text-anchor="end">${label}</text>
  <rect x="${LEFT}" y="${y}" width="${length}" height="18" fill="${label.startsWith('vs-xml') ? '#1f6feb' : '#8c959f'}"/>
  <text x="${LEFT + length + 6}" y="${y + 14}">${Math.round(value).toLocaleString('en-US')}</text>`
  })
  const height = TOP + bars.length * ROW + 8
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" role="img">
  <title>${title}</title>
  <rect width="${WIDTH}" height="${height}" fill="#fff"/>
  <text x="12" y="24" font-weight="bold">${title}</text>
${rows.join('\n')}
</svg>
`
}
