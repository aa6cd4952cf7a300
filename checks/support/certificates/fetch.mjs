// fetch.mjs ROOT.pem HOST:PORT [PROXY:PORT] prints the answer to GET /v2/, and trusts only that root.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request } from 'node:http'
import { isIP } from 'node:net'
import { connect } from 'node:tls'

const [root, server, proxy] = process.argv.slice(2)
const [host, port] = server.split(':')
const options = { host, port, ca: readFileSync(root), servername: isIP(host) ? '' : host }
if (proxy) {
  const tunnel = request(`http://${proxy}`, { method: 'CONNECT', path: server }).end()
  const [, socket] = await once(tunnel, 'connect')
  options.socket = socket
}
const tls = connect(options)
await once(tls, 'secureConnect')
tls.write(`GET /v2/ HTTP/1.1\r\nHost: ${server}\r\nConnection: close\r\n\r\n`)
tls.pipe(process.stdout)
