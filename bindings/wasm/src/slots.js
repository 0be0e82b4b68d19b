// A browser has address space for only about a hundred instances, so further jobs wait.

const MOST_JOBS = 64;

let running = 0;
/** @type {Set<() => void>} */
const waiting = new Set();

/**
 * Resolves when the caller may start a job. It must then call releaseSlot.
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export function takeSlot(signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    if (running < MOST_JOBS) {
      running += 1;
      resolve();
      return;
    }
    waiting.add(resolve);
    signal.addEventListener('abort', () => {
      waiting.delete(resolve);
      reject(signal.reason);
    });
  });
}

export function releaseSlot() {
  const [next] = waiting;
  if (next === undefined) {
    running -= 1;
    return;
  }
  waiting.delete(next);
  next();
}
