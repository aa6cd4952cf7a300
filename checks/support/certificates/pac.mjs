// pac.mjs FILE PROXY:PORT TUNNEL_PORT runs a node's PAC file as a browser would.
import assert from 'node:assert'
import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'

const [file, proxy, port] = process.argv.slice(2)
const browser = { isPlainHostName: (host) => !host.includes('.') }
runInNewContext(readFileSync(file, 'ascii'), browser)
const answerFor = (url) => browser.FindProxyForURL(url, new URL(url).hostname)

for (const url of [
  'http://example.org',
  'http://example.org:8080/a',
  'https://example.org/',
  'https://example.org',
  'https://example.org:443/',
  'https://example.org:443',
  'https://example.org?a=b:1',
  `https://example.org:${port}/`,
  'wss://example.org/',
]) {
  assert.strictEqual(answerFor(url), `PROXY ${proxy}; DIRECT`, url)
}
for (const url of [
  'https://example.org:4430/',
  'https://example.org:1',
  'ftp://example.org/',
  'http://printer/',
  'https://pi.local/',
  'http://127.0.0.1/',
]) {
  assert.strictEqual(answerFor(url), 'DIRECT', url)
}
