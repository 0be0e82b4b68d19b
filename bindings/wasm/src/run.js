// Runs one job over one source.

import { Engine } from './engine.js';
import { toSettings } from './settings.js';
import { releaseSlot, takeSlot } from './slots.js';
import { toBytes, toStream } from './source.js';

// Previews take at most about a quarter of the time, so a file cannot force a redraw per scan.
const PAUSE_PER_PREVIEW_TIME = 3;
const SHORTEST_PAUSE_MS = 16;

/** Draws a preview soon after new input, but only if the job is waiting for more by then. */
class Previews {
  #draw;
  #pause = SHORTEST_PAUSE_MS;
  /** @type {number | undefined} */
  #dueAt;

  /** @param {() => Promise<void>} draw */
  constructor(draw) {
    this.#draw = draw;
  }

  request() {
    this.#dueAt ??= performance.now() + this.#pause;
  }

  /** @param {Promise<unknown>} input */
  async drawUnlessOvertakenBy(input) {
    if (this.#dueAt === undefined) return;
    const wait = Math.max(0, this.#dueAt - performance.now());
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let timer;
    const due = new Promise((resolve) => (timer = setTimeout(resolve, wait, 'due')));
    if ((await Promise.race([input, due]).finally(() => clearTimeout(timer))) !== 'due') return;
    this.#dueAt = undefined;
    const start = performance.now();
    await this.#draw();
    const took = performance.now() - start;
    this.#pause = Math.max(SHORTEST_PAUSE_MS, took * PAUSE_PER_PREVIEW_TIME);
  }
}

/**
 * @param {Engine} engine
 * @param {ReadableStreamDefaultReader<unknown>} reader Cancelled when `signal` is aborted.
 * @param {AbortSignal} signal
 * @param {(() => void) | undefined} showPreview
 */
async function feed(engine, reader, signal, showPreview) {
  const previews = showPreview && new Previews(() => engine.drawPreview().then(showPreview));
  for (;;) {
    const input = reader.read();
    await previews?.drawUnlessOvertakenBy(input);
    const { done, value } = await input;
    signal.throwIfAborted();
    if (done || !(await engine.push(toBytes(value, 'the source must yield bytes')))) break;
    previews?.request();
  }
  return engine.finish();
}

/**
 * Resolves to the job's report.
 * @param {import('./engine.js').JobName} job
 * @param {import('./api.js').Source} source
 * @param {import('./api.js').Options} options
 * @param {import('./engine.js').Receiver} [receiver]
 * @param {() => void} [showPreview] Called after a preview's rows have gone to `receiver`.
 */
export async function run(job, source, options, receiver = {}, showPreview = undefined) {
  const settings = toSettings(job, options);
  const { signal } = options;
  const stop = new AbortController();
  const abort = () => stop.abort(signal?.reason);
  signal?.addEventListener('abort', abort);
  try {
    const reader = toStream(source).getReader();
    // The job's own outcome matters, not how the source takes being cancelled.
    stop.signal.addEventListener('abort', () => reader.cancel().catch(() => {}));
    if (signal?.aborted) abort();
    await takeSlot(stop.signal);
    try {
      const engine = await Engine.start(job, settings, receiver, stop.signal);
      return await feed(engine, reader, stop.signal, showPreview);
    } finally {
      releaseSlot();
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    stop.abort();
  }
}
