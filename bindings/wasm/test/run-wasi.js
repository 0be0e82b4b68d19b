// Runs a WebAssembly command that reads one folder: node run-wasi.js PROGRAM FOLDER

import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';

const [program, folder] = process.argv.slice(2);
const wasi = new WASI({
  version: 'preview1',
  args: [program, '/files'],
  preopens: { '/files': folder },
});
const { instance } = await WebAssembly.instantiate(readFileSync(program), {
  wasi_snapshot_preview1: wasi.wasiImport,
});
process.exitCode = wasi.start(instance);
