import { report } from './anywhere.mjs'

export default { fetch: async () => Response.json(await report()) }
