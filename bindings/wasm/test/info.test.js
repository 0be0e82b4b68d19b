// The second pass of `info`, which tells a cut file from one that lacks only EOI.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { info } from '../src/index.js';
import { corpusFile } from './support.js';

const whole = corpusFile('sample.jpg');
const withoutEoi = whole.subarray(0, -2);

test('info tells a cut file from a missing EOI', async () => {
  assert.equal((await info(withoutEoi)).status, 'ok');
  assert.equal((await info(whole.subarray(0, whole.length >> 1))).status, 'damaged');
});

test('info counts a file as cut if it is too large to keep', async () => {
  const maxMemory = 1 << 20;
  // Each of these comments is 65,537 bytes with its marker.
  const comment = Buffer.concat([Buffer.from([0xff, 0xfe, 0xff, 0xff]), Buffer.alloc(65533, 'x')]);
  const file = Buffer.concat([whole.subarray(0, 2), ...Array(20).fill(comment), withoutEoi.subarray(2)]);
  assert.equal((await info(file)).status, 'ok');
  const report = await info(file, { limits: { maxMemory } });
  assert.deepEqual([report.status, report.error], ['damaged', undefined]);
});
