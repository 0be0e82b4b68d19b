// One instance of the module, running one job. Files share no memory, and all of it goes back
// to the runtime with the instance. The other side is native/host.h and native/exports.cc.

import { loadModule } from './module.js';

/** @typedef {'decode' | 'info' | 'check' | 'sanitize'} JobName */

/**
 * Gets a job's output. Arrays are valid only during the call.
 * @typedef {object} Receiver
 * @property {(width: number, height: number, orientation: number) => void} [size]
 * @property {(y: number, pixels: Uint8Array) => void} [row]
 * @property {(data: Uint8Array) => void} [bytes]
 */

/**
 * @typedef {object} Calls
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {() => number} inputAddress
 * @property {() => number} inputCapacity
 * @property {(job: number, size: number) => number} push
 * @property {(job: number) => void} drawPreview
 * @property {(job: number) => void} finish
 */

/** @typedef {Record<string, (...numbers: number[]) => unknown>} Imports */

// The C++ library uses the system interface only to print why it aborts. It gets none.
const noSystem = new Proxy({}, {
  get: () => () => {
    throw new WebAssembly.RuntimeError('sluice.wasm aborted');
  },
});

export class Engine {
  /**
   * @param {JobName} name
   * @param {Map<string, number>} settings
   * @param {Receiver} receiver
   */
  static async start(name, settings, receiver) {
    const engine = new Engine();
    const { exports } = await WebAssembly.instantiate(await loadModule(), {
      host: engine.#imports(settings, receiver),
      wasi_snapshot_preview1: noSystem,
    });
    const calls = /** @type {Calls & Record<JobName, () => number>} */ (exports);
    engine.#calls = calls;
    calls._initialize();
    engine.#job = calls[name]();
    return engine;
  }

  #calls = /** @type {Calls} */ ({});
  #job = 0;
  #report = '';

  /**
   * Returns whether more input is wanted.
   * @param {Uint8Array} chunk
   */
  push(chunk) {
    const capacity = this.#calls.inputCapacity();
    for (let start = 0; start < chunk.length; start += capacity) {
      const piece = chunk.subarray(start, start + capacity);
      this.#view(this.#calls.inputAddress(), piece.length).set(piece);
      if (!this.#calls.push(this.#job, piece.length)) return false;
    }
    return true;
  }

  drawPreview() {
    this.#calls.drawPreview(this.#job);
  }

  /** @returns {import('./api.js').Report} */
  finish() {
    this.#calls.finish(this.#job);
    const report = JSON.parse(this.#report);
    delete report.file;
    return report;
  }

  /**
   * @param {Map<string, number>} settings
   * @param {Receiver} receiver
   * @returns {Imports}
   */
  #imports(settings, receiver) {
    const utf8 = new TextDecoder();
    return {
      setting: (name, size) => settings.get(utf8.decode(this.#view(name, size))) ?? -1,
      size: (width, height, orientation) => receiver.size?.(width >>> 0, height >>> 0, orientation),
      row: (y, pixels, size) => receiver.row?.(y >>> 0, this.#view(pixels, size)),
      bytes: (data, size) => receiver.bytes?.(this.#view(data, size)),
      report: (text, size) => (this.#report = utf8.decode(this.#view(text, size))),
    };
  }

  /**
   * Numbers from the module arrive signed, and its memory moves when it grows.
   * @param {number} address
   * @param {number} size
   */
  #view(address, size) {
    return new Uint8Array(this.#calls.memory.buffer, address >>> 0, size >>> 0);
  }
}
