// Streams, previews, options and errors.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { test } from 'node:test';

import * as sluice from '../src/index.js';
import {
  assertSamePixels, corpusFile, corpusPath, meanError, nativePixels, phonePhoto, withOrientation,
  withSegment, withSize,
} from './support.js';

/** @import { Pixels } from '../src/api.js' */

const { check, decode, info, sanitize, SluiceError } = sluice;
const baseline = corpusFile('sample.jpg');
const progressive = corpusFile('sample-progressive.jpg');
const tiny = corpusFile('jfif/420.jpg');

/** A stream that the test feeds by hand. */
function openStream() {
  const state = { cancelled: false, feed: /** @type {ReadableStreamDefaultController} */ ({}) };
  const stream = new ReadableStream({
    start: (controller) => void (state.feed = controller),
    cancel: () => void (state.cancelled = true),
  });
  return Object.assign(state, { stream });
}

/**
 * Sends `file` up to each of `stops` and waits there for a preview; then sends the rest.
 * @param {Buffer} file
 * @param {number[]} stops
 */
async function decodeWithStops(file, stops) {
  const { stream, feed } = openStream();
  const ends = [0, ...stops, file.length];
  /** @type {Pixels[]} */
  const previews = [];
  const sendNext = () => {
    feed.enqueue(file.subarray(ends[previews.length], ends[previews.length + 1]));
    if (previews.length === stops.length) feed.close();
  };
  sendNext();
  const picture = await decode(stream, {
    onPreview(preview) {
      previews.push({ ...preview, data: preview.data.slice() });
      sendNext();
    },
  });
  return { previews, picture };
}

test('every kind of source gives the same picture', async () => {
  const expected = nativePixels(baseline);
  const padded = new Uint8Array([0, ...baseline, 0]);
  for (const source of [
    baseline,
    padded.slice(1, -1).buffer,
    new DataView(padded.buffer, 1, baseline.length),
    new Blob([baseline]),
    new Blob([baseline]).stream(),
    createReadStream(corpusPath('sample.jpg'), { highWaterMark: 777 }),
  ]) {
    assertSamePixels(await decode(source), expected);
  }
});

test('chunks of one byte, and chunks larger than the input buffer', async () => {
  async function* bytewise() {
    for (const byte of tiny) yield Uint8Array.of(byte);
  }
  assertSamePixels(await decode(bytewise()), nativePixels(tiny));
  const large = withSegment(baseline, 0xfe, Buffer.alloc(60_000, 'x'));
  assertSamePixels(await decode(large), nativePixels(baseline));
});

test('progressive previews cover the picture, and get closer to it', async () => {
  const { scans } = await info(progressive);
  const stops = [scans[1], scans[4], scans[scans.length - 1]].map(({ offset }) => offset + 4);
  const { previews, picture } = await decodeWithStops(progressive, stops);
  assertSamePixels(picture, nativePixels(progressive));
  const errors = previews.map(({ data }) => meanError(data, picture.data));
  assert.ok(5 > errors[0] && errors[0] > errors[1] && errors[1] > errors[2], `${errors}`);
  assert.ok(errors[2] > 0);
});

test('a sequential preview has the finished rows, and nothing below', async () => {
  const { previews, picture } = await decodeWithStops(baseline, [baseline.length >> 1]);
  const { data } = previews[0];
  const known = data.findLastIndex((byte) => byte !== 0) + 1;
  assert.ok(known > data.length / 4 && known < data.length);
  assert.equal(known % (picture.width * 4), 0);
  assert.deepEqual(data.subarray(0, known), picture.data.subarray(0, known));
});

test('input that is at hand causes no preview', async () => {
  await decode(progressive, { onPreview: () => assert.fail('a preview was drawn') });
});

test('orientation and scale are those of the command', async () => {
  for (let orientation = 1; orientation <= 8; orientation += 1) {
    const file = withOrientation(baseline, orientation);
    const upright = await decode(file, { scale: 1 / 4 });
    assertSamePixels(upright, nativePixels(file, '--scale', '1/4'));
    assert.equal(upright.width, orientation < 5 ? 80 : 60);
    const stored = await decode(file, { orient: false });
    assertSamePixels(stored, nativePixels(baseline));
    assert.deepEqual([upright.orientation, stored.orientation], [1, orientation]);
  }
});

test('previews are upright too', async () => {
  const file = withOrientation(baseline, 6);
  const { previews, picture } = await decodeWithStops(file, [file.length >> 1]);
  assertSamePixels(picture, nativePixels(file));
  const { width, height, data } = previews[0];
  assert.deepEqual([width, height], [picture.width, picture.height]);
  // Turned clockwise, the first stored rows are on the right.
  for (let end = width * 4; end <= data.length; end += width * 4) {
    assert.deepEqual(data.subarray(end - width, end), picture.data.subarray(end - width, end));
    assert.equal(data[end - width * 4 + 3], 0);
  }
});

test('a further page is decoded on request, and always checked', async () => {
  // A copy of the directory, with another ImageWidth, is appended as the second page.
  const tiff = corpusFile('sample.tif');
  const directory = Buffer.from(tiff.subarray(8, 8 + 2 + 12 * tiff.readUInt16LE(8) + 4));
  directory.writeUInt32LE(600, 2 + 8);
  const start = tiff.length + (tiff.length % 2);
  const file = Buffer.concat([tiff, Buffer.alloc(start - tiff.length), directory]);
  file.writeUInt32LE(start, 8 + directory.length - 4);
  assert.deepEqual((await info(file)).pages.map(({ width }) => width), [640, 600]);
  assertSamePixels(await decode(file, { page: 1 }), nativePixels(file, '--page', '1'));

  assert.equal((await check(file)).status, 'ok');
  file.writeUInt32LE(0, start + 2 + 8);
  assert.equal((await check(file)).error?.page, 1);
  assert.equal((await check(file, { page: 0 })).status, 'ok');
});

test('a file that is cut short is damaged, or refused if strict', async () => {
  const cut = baseline.subarray(0, 9000);
  const picture = await decode(cut);
  assert.equal(picture.status, 'damaged');
  assert.ok(picture.warnings.some(({ severity }) => severity === 'damage'));
  assertSamePixels(picture, nativePixels(cut));
  await assert.rejects(decode(cut, { strict: true }), { status: 'invalid', offset: 9000 });
});

test('a habit of phones is an ordinary note, unless pedantic', async () => {
  const photo = phonePhoto();
  for (const pedantic of [false, true]) {
    const { status, warnings } = await check(photo, { pedantic });
    assert.deepEqual(
      [status, ...warnings.flatMap(({ severity, ordinary }) => [severity, ordinary])],
      pedantic ? ['invalid', 'deviation', undefined] : ['ok', 'note', true],
    );
  }
  for (const job of [decode, sanitize]) {
    await job(photo, { strict: true });
    await assert.rejects(job(photo, { strict: true, pedantic: true }), { code: 'jfif-not-first' });
  }
});

test('each limit refuses, and names its option', async () => {
  const limits = {
    maxPixels: 'pixel-limit',
    maxMemory: 'memory-limit',
    maxInput: 'input-limit',
    maxScans: 'scan-limit',
    maxMetadata: 'metadata-limit',
    maxWork: 'work-limit',
  };
  for (const [name, code] of Object.entries(limits)) {
    const refusal = { name: 'SluiceError', status: 'limit', code, message: RegExp(`limits.${name}`) };
    await assert.rejects(decode(progressive, { limits: { [name]: 2 } }), refusal);
    await assert.rejects(sanitize(progressive, { limits: { [name]: 2 } }), { code });
    const { error } = await check(progressive, { limits: { [name]: 2 } });
    assert.equal(error?.code, code);
    assert.doesNotMatch(error.message, /--max|limits\./);
    assert.equal((await decode(tiny, { limits: { [name]: Infinity } })).status, 'ok');
  }
});

test('each feature can be switched off', async () => {
  /** @type {[string, import('../src/api.js').Feature[]][]} */
  const needs = [
    ['sample-progressive.jpg', ['jpeg', 'progressive']],
    ['sample-arithmetic.jpg', ['jpeg', 'arithmetic']],
    ['jfif/sequential-huffman-12-bit.jpg', ['jpeg', '12-bit']],
    ['jfif/lossless-huffman-hierarchical.jpg', ['jpeg', 'lossless', 'hierarchical']],
    ['sample.tif', ['tiff']],
    ['sample.spf', ['progressive', '12-bit', 'spiff']],
  ];
  for (const [name, features] of needs) {
    assert.equal((await decode(corpusFile(name), { features })).status, 'ok', name);
    const fewer = features.slice(0, -1);
    await assert.rejects(decode(corpusFile(name), { features: fewer }), { status: 'unsupported' });
  }
});

test('mistakes in a call are TypeErrors', async () => {
  /** @type {any[]} */
  const wrongOptions = [
    null, { maxPixels: 1 }, { limits: { maxPixel: 1 } }, { limits: { maxPixels: -1 } },
    { limits: { maxPixels: NaN } }, { page: 2 ** 32 }, { scale: 2 }, { strict: 'no' },
    { features: ['gif'] }, { onPreview: 1 }, { format: 'png' }, { scale: 1 / 3 },
    { pixelFormat: 'bgr' }, { inputColor: 'lab' }, { region: null }, { minSize: { width: 1 } },
    { region: { x: 0, y: 0, width: 0, height: 1 } }, { scale: 1, minSize: { width: 1, height: 1 } },
  ];
  for (const options of wrongOptions) await assert.rejects(decode(tiny, options), TypeError);
  /** @type {any[]} */
  const wrongSources = ['photo.jpg', null, 7, createReadStream(corpusPath('sample.jpg'), 'utf8')];
  for (const source of wrongSources) await assert.rejects(decode(source), TypeError);
});

test('a refusal comes at once, and cancels the stream', async () => {
  const source = openStream();
  source.feed.enqueue(Buffer.alloc(100, 'no picture '));
  await assert.rejects(decode(source.stream), SluiceError);
  assert.ok(source.cancelled);
  assert.equal((await check(new Uint8Array())).status, 'invalid');
});

test('a failing stream, callback or signal ends the work with its own reason', async () => {
  const reason = new Error('mine');
  for (const cause of ['stream', 'callback', 'signal']) {
    const source = openStream();
    const stop = new AbortController();
    source.feed.enqueue(baseline.subarray(0, 9000));
    const onPreview = () => {
      if (cause === 'callback') throw reason;
      if (cause === 'stream') source.feed.error(reason);
      else stop.abort(reason);
    };
    await assert.rejects(decode(source.stream, { signal: stop.signal, onPreview }), reason);
    assert.equal(source.cancelled, cause !== 'stream');
  }
  await assert.rejects(info(tiny, { signal: AbortSignal.abort(reason) }), reason);
});

test('jobs beyond the first 64 wait, and can be aborted meanwhile', async () => {
  const sources = Array.from({ length: 70 }, openStream);
  const pictures = sources.map(({ stream }) => decode(stream));
  const stop = new AbortController();
  const aborted = decode(tiny, { signal: stop.signal });
  stop.abort();
  await assert.rejects(aborted, { name: 'AbortError' });
  for (const { feed } of sources) {
    feed.enqueue(tiny);
    feed.close();
  }
  const expected = nativePixels(tiny);
  for (const picture of await Promise.all(pictures)) assertSamePixels(picture, expected);
});

test('sanitizing keeps the pixels, and nothing else', async () => {
  const secret = Buffer.from('a secret');
  const dirty = Buffer.concat([withSegment(baseline, 0xfe, secret), secret]);
  const { data, report } = await sanitize(dirty);
  assert.ok(!Buffer.from(data).includes(secret));
  const removed = report.removed.map(({ what }) => what);
  assert.ok(removed.includes('comment') && removed.includes('trailer'), `${removed}`);
  assertSamePixels(nativePixels(data), nativePixels(baseline));
  await assert.rejects(sanitize(corpusFile('jfif/lossless-huffman-a.jpg'), { format: 'jpeg' }), {
    code: 'needs-png',
  });
});

test('sanitize turns, shrinks, keeps and refuses as the command does', async () => {
  const turned = withOrientation(withSize(baseline, 315, 235), 6);
  /** @type {[Uint8Array, import('../src/api.js').SanitizeOptions, string][]} */
  const cases = [
    [turned, { upright: true }, '--upright'],
    [turned, { upright: 'trim', drop: ['density'] }, '--upright=trim --drop=density'],
    [turned, { fit: { width: 50, height: 60 }, quality: 70 }, '--fit=50x60 --quality=70'],
    [corpusFile('sanitize/cmyk-profile'), { toSrgb: true }, '--to-srgb'],
    [corpusFile('sanitize/matrix-profile'), { toSrgb: true }, '--to-srgb'],
    [corpusFile('sanitize/twelve-bit'), { reencode: true }, '--reencode'],
    [corpusFile('sanitize/gain-map-0'), { keep: ['gain-map'] }, '--keep=gain-map'],
    [corpusFile('sanitize/kept-values'), { keep: ['date', 'panorama'] }, '--keep=date,panorama'],
  ];
  for (const [input, options, flags] of cases) {
    const expected = execFileSync(String(process.env.SLUICE_COMMAND),
      ['sanitize', '-', '-o', '-', ...flags.split(' ')], { input, stdio: 'pipe' });
    assert.ok(expected.equals((await sanitize(input, options)).data), flags);
  }
  const { report } = await sanitize(corpusFile('sanitize/kept-values'), { keep: ['date'] });
  assert.ok(report.kept_content.includes('date') && report.removed_content.includes('c2pa'));
  const cut = baseline.subarray(0, 5000);
  await assert.rejects(sanitize(cut, { refuse: ['damaged'] }), { code: 'truncated' });
  assert.equal((await sanitize(cut, { refuse: ['active-content'] })).report.status, 'damaged');
  for (const wrong of [{ quality: 0 }, { keep: ['gps'] }, { upright: 'yes' }, { fit: { width: 5 } }]) {
    await assert.rejects(sanitize(baseline, /** @type {object} */ (wrong)), TypeError);
  }
});

test('the implementation has the declared types', () => {
  /** @type {Omit<typeof import('../src/api.js'), 'SluiceError'>} */
  const declared = sluice;
  assert.deepEqual(Object.keys(declared).sort(), [
    'SluiceError', 'check', 'decode', 'info', 'sanitize', 'useModule',
  ]);
});
