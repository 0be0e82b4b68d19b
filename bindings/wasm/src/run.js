// Runs one job over one source.

import { Engine } from './engine.js';
import { toSettings } from './settings.js';
import { releaseSlot, takeSlot } from './slots.js';
import { toBytes, toStream } from './source.js';

// Previews take at most about a quarter of the time, so a file cannot force a redraw per scan.
const PAUSE_PER_PREVIEW_TIME = 3;
const SHORTEST_PAUSE_MS = 16;

/** Draws a preview soon after new input, but only if the job is still waiting by then. */
class PreviewTimer {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #pause = SHORTEST_PAUSE_MS;

  /** @param {() => void} draw */
  request(draw) {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      const start = performance.now();
      draw();
      const took = performance.now() - start;
      this.#pause = Math.max(SHORTEST_PAUSE_MS, took * PAUSE_PER_PREVIEW_TIME);
    }, this.#pause);
  }

  cancel() {
    clearTimeout(this.#timer);
  }
}

/**
 * @param {Engine} engine
 * @param {ReadableStreamDefaultReader<unknown>} reader Cancelled when `stop` is aborted.
 * @param {AbortController} stop
 * @param {(() => void) | undefined} showPreview
 */
async function feed(engine, reader, stop, showPreview) {
  const previews = new PreviewTimer();
  const drawPreview = () => {
    try {
      engine.drawPreview();
      showPreview?.();
    } catch (error) {
      stop.abort(error);
    }
  };
  try {
    for (;;) {
      const { done, value } = await reader.read();
      stop.signal.throwIfAborted();
      if (done || !engine.push(toBytes(value, 'the source must yield bytes'))) break;
      if (showPreview) previews.request(drawPreview);
    }
  } finally {
    previews.cancel();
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
      return await feed(await Engine.start(job, settings, receiver), reader, stop, showPreview);
    } finally {
      releaseSlot();
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    stop.abort();
  }
}
