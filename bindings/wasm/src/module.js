// Loads and compiles sluice.wasm, once.

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

async function compile() {
  // Bundlers recognise this expression, and copy the file.
  const url = new URL('./sluice.wasm', import.meta.url);
  if (url.protocol === 'file:' && globalThis.process) {
    // An import would make bundlers for the browser look for node:fs.
    const files = globalThis.process.getBuiltinModule('node:fs/promises');
    return WebAssembly.compile(await files.readFile(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: HTTP status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

export function loadModule() {
  compiled ??= compile().catch((error) => {
    // The network may be back at the next call.
    compiled = undefined;
    throw error;
  });
  return compiled;
}

/** @type {typeof import('./api.js').useModule} */
export function useModule(module) {
  if (!(module instanceof WebAssembly.Module)) throw new TypeError('expected a WebAssembly.Module');
  compiled = Promise.resolve(module);
}
