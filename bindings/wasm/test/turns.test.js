// No function keeps the event loop waiting. The clock is simulated: each reading of it finds the
// turn over, so the event loop must run once for each slice of work, however fast the machine is.

import assert from 'node:assert/strict';
import { beforeEach, mock, test } from 'node:test';

import { check, decode, info, sanitize } from '../src/index.js';
import { corpusFile, withOrientation, withSegment, withSize } from './support.js';

let now = 0;
beforeEach(() => {
  mock.restoreAll();
  mock.method(performance, 'now', () => (now += 10));
});

/**
 * Counts the turns of the event loop during `job`, from when the module is running.
 * @param {(source: AsyncIterable<Uint8Array>) => Promise<unknown>} job
 * @param {Uint8Array[]} chunks
 */
async function countTurns(job, ...chunks) {
  const turns = { reading: 0, afterwards: 0 };
  /** @type {keyof typeof turns} */
  let phase = 'reading';
  /** @type {NodeJS.Immediate | undefined} */
  let ticker;
  function tick() {
    turns[phase] += 1;
    ticker = setImmediate(tick);
  }
  async function* source() {
    tick();
    yield* chunks;
    phase = 'afterwards';
  }
  await job(source()).finally(() => clearImmediate(ticker));
  return turns;
}

// These are small files whose work comes after their end, because most of the picture is concealed.
const progressive = withSize(corpusFile('sample-progressive.jpg').subarray(0, 2000), 3000, 2000);
const baseline = withSize(corpusFile('sample.jpg').subarray(0, 2000), 3000, 2000);

test('decode yields while it delivers the last rows, and while it turns them', async () => {
  for (const file of [baseline, progressive]) {
    const { afterwards } = await countTurns(decode, file);
    assert.ok(afterwards > 15, `${afterwards}`);
    const turned = await countTurns(decode, withOrientation(file, 6));
    assert.ok(turned.afterwards > afterwards + 50, `${turned.afterwards}`);
  }
});

test('sanitize yields while it writes', async () => {
  for (const file of [baseline, progressive]) {
    for (const format of /** @type {const} */ (['jpeg', 'png'])) {
      const { afterwards } = await countTurns((source) => sanitize(source, { format }), file);
      assert.ok(afterwards > 10, `${format}: ${afterwards}`);
    }
  }
});

test('every function yields within one large buffer, and between small chunks', async () => {
  let large = corpusFile('sample.jpg');
  for (let count = 0; count < 40; count += 1) large = withSegment(large, 0xfe, Buffer.alloc(65533));
  const bytes = [...corpusFile('jfif/420.jpg')].map((byte) => Uint8Array.of(byte));
  for (const job of [decode, info, check, sanitize]) {
    assert.ok((await countTurns(job, large)).reading >= 40, job.name);
    assert.ok((await countTurns(job, ...bytes)).reading >= bytes.length, job.name);
  }
});

test('check and info yield within a pass, the second one too', async () => {
  // Zero bytes are valid coded data, and these two files have the same length.
  const data = Buffer.alloc(200_000);
  const small = Buffer.concat([corpusFile('sample.jpg').subarray(0, 2000), data]);
  const large = Buffer.concat([baseline, data]);
  for (const job of [check, info]) {
    const [few, many] = [await countTurns(job, small), await countTurns(job, large)];
    const more = many.reading + many.afterwards - few.reading - few.afterwards;
    assert.ok(more > 0, `${job.name}: ${more}`);
  }
});

test('jobs share the turns, and a turn serves many slices if they are quick', async () => {
  const alone = await countTurns(decode, progressive);
  const together = await countTurns(
    (source) => Promise.all([decode(source), decode(progressive), decode(progressive)]), progressive);
  assert.ok(together.afterwards > 2 * alone.afterwards);
  mock.restoreAll();
  mock.method(performance, 'now', () => (now += 0.5));
  assert.ok((await countTurns(decode, progressive)).afterwards < alone.afterwards / 4);
});

test('a signal ends the work after the input has ended', async () => {
  const reason = new Error('mine');
  for (const job of [decode, info, check, sanitize]) {
    const stop = new AbortController();
    const source = (async function* () {
      yield progressive;
      setImmediate(() => stop.abort(reason));
    })();
    await assert.rejects(job(source, { signal: stop.signal }), reason);
  }
});

test('yielding causes no preview of input that is at hand', async () => {
  const source = (async function* () {
    for (let at = 0; at < progressive.length; at += 100) yield progressive.subarray(at, at + 100);
  })();
  await decode(source, { onPreview: () => assert.fail('a preview was drawn') });
});
