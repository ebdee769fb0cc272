import { parse } from 'vs-xml'

const document = parse('<books><book>Emma</book><book>Ulysses</book></books>')
console.log(`${document.root.child('book').text} ${document.evaluate('count(//book)')}`)
