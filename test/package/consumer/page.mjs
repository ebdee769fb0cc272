import { report } from './anywhere.mjs'

report()
  .catch((error) => ({ error: error.stack }))
  .then((result) => fetch('/report', { method: 'POST', body: JSON.stringify(result) }))
