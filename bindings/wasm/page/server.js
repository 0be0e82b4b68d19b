// Serves the example page, the package and the samples. Files never leave the browser.

import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const MEDIA_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.wasm', 'application/wasm'],
]);

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; " +
    "connect-src 'self'; img-src data:; require-trusted-types-for 'script'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** All that is served, by path. No part of a request goes into a file's name. */
function listFiles() {
  const files = new Map([['/', new URL('index.html', import.meta.url)]]);
  for (const [prefix, relative, start] of [
    ['/page/', './', ''],
    ['/src/', '../src/', ''],
    ['/samples/', '../../../corpus/', 'sample'],
  ]) {
    const folder = new URL(relative, import.meta.url);
    for (const name of readdirSync(folder)) {
      if (name.startsWith(start)) files.set(prefix + name, new URL(name, folder));
    }
  }
  return files;
}

/**
 * @param {number} port Zero picks a free one.
 * @returns {Promise<{server: import('node:http').Server, url: string}>}
 */
export function startServer(port) {
  const files = listFiles();
  const server = createServer(async (request, response) => {
    const file = files.get((request.url ?? '').split('?')[0]);
    const body = file && (await readFile(file).catch(() => undefined));
    if (!file || !body) {
      response.writeHead(404, { ...HEADERS, 'Content-Type': 'text/plain' }).end('Not found\n');
      return;
    }
    const type = MEDIA_TYPES.get(extname(file.pathname)) ?? 'application/octet-stream';
    response.writeHead(200, { ...HEADERS, 'Content-Type': type }).end(body);
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => {
      const address = /** @type {import('node:net').AddressInfo} */ (server.address());
      resolve({ server, url: `http://127.0.0.1:${address.port}/` });
    });
  });
}
