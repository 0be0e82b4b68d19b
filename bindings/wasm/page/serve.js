// What `scripts/wasm serve PORT` runs.

import { startServer } from './server.js';

const port = process.argv[2];
try {
  const { url } = await startServer(Number(port));
  console.log(`The example page is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`cannot serve on port ${port}: ${/** @type {Error} */ (error).message}`);
  process.exitCode = 2;
}
