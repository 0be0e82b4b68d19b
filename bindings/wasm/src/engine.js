// One instance of the module, running one job. Files share no memory, and all of it goes back
// to the runtime with the instance. The other side is native/host.h and native/exports.cc.
//
// Each call into the module is a short slice of work. Before each, the event loop may take a turn.

import { loadModule } from './module.js';
import { nextTurn, turnIsOver } from './turns.js';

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
 * @property {(job: number, start: number, end: number) => number} push
 * @property {(job: number) => void} drawPreview
 * @property {(job: number) => void} finish
 * @property {(job: number) => void} resume
 * @property {(job: number) => number} paused
 * @property {(job: number) => number} wantsInput
 * @property {(job: number) => void} report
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
   * @param {AbortSignal} signal Ends the work between two slices.
   */
  static async start(name, settings, receiver, signal) {
    const engine = new Engine(signal);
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
  #signal;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.#signal = signal;
  }

  /**
   * Resolves to whether more input is wanted.
   * @param {Uint8Array} chunk
   */
  async push(chunk) {
    const capacity = this.#calls.inputCapacity();
    for (let start = 0; start < chunk.length; start += capacity) {
      const piece = chunk.subarray(start, start + capacity);
      const end = piece.length;
      this.#view(this.#calls.inputAddress(), end).set(piece);
      for (let taken = 0; taken < end; ) {
        await this.#work((job) => (taken += this.#calls.push(job, taken, end)));
        if (!this.#calls.wantsInput(this.#job)) return false;
      }
    }
    return true;
  }

  drawPreview() {
    return this.#work(this.#calls.drawPreview);
  }

  /** @returns {Promise<import('./api.js').Report>} */
  async finish() {
    await this.#work(this.#calls.finish);
    this.#calls.report(this.#job);
    const report = JSON.parse(this.#report);
    delete report.file;
    return report;
  }

  /**
   * Makes a call, and resumes the job for as long as it pauses.
   * @param {(job: number) => unknown} call
   */
  async #work(call) {
    let slice = call;
    do {
      if (turnIsOver()) await nextTurn();
      this.#signal.throwIfAborted();
      slice(this.#job);
      slice = this.#calls.resume;
    } while (this.#calls.paused(this.#job));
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
