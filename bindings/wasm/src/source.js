// Reads every kind of source in one way.

/**
 * @param {unknown} data
 * @param {string} complaint
 */
export function toBytes(data, complaint) {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  throw new TypeError(complaint);
}

/** @param {Iterator<Uint8Array> | AsyncIterator<Uint8Array>} chunks */
function streamOf(chunks) {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel() {
      await chunks.return?.();
    },
  }, { highWaterMark: 0 });
}

/**
 * @param {import('./api.js').Source} source
 * @returns {ReadableStream<unknown>}
 */
export function toStream(source) {
  if (source instanceof ReadableStream) return source;
  if (source instanceof Blob) return source.stream();
  if (typeof source === 'object' && source !== null && Symbol.asyncIterator in source) {
    return streamOf(source[Symbol.asyncIterator]());
  }
  const complaint = 'the source must be a ReadableStream, an async iterable, a Blob or bytes';
  return streamOf([toBytes(source, complaint)].values());
}
