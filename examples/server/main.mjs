// curl -H 'content-type: application/xml' --data-binary @feed.xml http://127.0.0.1:8080/
import { createService } from './service.mjs'

const server = createService().listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}/`)
})
