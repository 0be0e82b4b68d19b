// Shares the thread with the event loop.
//
// All jobs together may work for a few milliseconds. Then they queue up, and one goes on in each
// later task. A promise alone would not do: microtasks run before any timer, I/O or paint.

const TURN_MS = 5;

// These are taken now, so that the fake timers of a caller's tests cannot stall a job later.
const { setImmediate, MessageChannel } = globalThis;

let turnStart = -Infinity;
/** @type {(() => void)[]} */
const waiting = [];

/**
 * setTimeout would do, but browsers delay nested timers by 4 ms, and those of hidden tabs by more.
 * Node.js delivers many messages in one turn of its loop, so it needs setImmediate.
 * @param {() => void} task
 */
function postTask(task) {
  if (setImmediate) {
    setImmediate(task);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(null);
}

function beginTurn() {
  turnStart = performance.now();
  waiting.shift()?.();
  if (waiting.length > 0) postTask(beginTurn);
}

/** Whether the caller must await nextTurn before it works on. */
export function turnIsOver() {
  // The clock goes back if it is replaced.
  return Math.abs(performance.now() - turnStart) >= TURN_MS;
}

/** @returns {Promise<void>} */
export function nextTurn() {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) postTask(beginTurn);
  });
}
