// The example service on a free loopback port, which it prints.
import { createService } from '../../examples/server/service.mjs'
import { feedWithFastXmlParser } from '../support/shapes.mjs'

const server = createService(process.argv[2] === 'vs-xml' ? undefined : feedWithFastXmlParser)
server.listen(0, '127.0.0.1', () => console.log(server.address().port))
