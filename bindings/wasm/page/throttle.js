const TICK_MS = 50;
const FULL_SPEED_CHUNK = 1 << 20;

/**
 * Streams `blob` as a slow network would.
 * @param {Blob} blob
 * @param {() => number} bytesPerSecond Asked before each chunk; may be zero or Infinity.
 * @param {(sent: number) => void} onSent
 * @returns {ReadableStream<Uint8Array>}
 */
export function throttle(blob, bytesPerSecond, onSent) {
  let sent = 0;
  let cancelled = false;

  async function nextSize() {
    while (!cancelled && bytesPerSecond() !== Infinity) {
      await new Promise((resolve) => setTimeout(resolve, TICK_MS));
      const size = Math.ceil((bytesPerSecond() * TICK_MS) / 1000);
      if (size > 0) return Math.min(size, FULL_SPEED_CHUNK);
    }
    return FULL_SPEED_CHUNK;
  }

  return new ReadableStream({
    async pull(controller) {
      const chunk = new Uint8Array(await blob.slice(sent, sent + (await nextSize())).arrayBuffer());
      if (cancelled) return;
      sent += chunk.length;
      controller.enqueue(chunk);
      onSent(sent);
      if (sent >= blob.size) controller.close();
    },
    cancel() {
      cancelled = true;
    },
  }, { highWaterMark: 0 });
}
