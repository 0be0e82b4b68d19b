// Scales, regions, pixel formats, color options and pages, against the native command.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { check, decode, info, sanitize } from '../src/index.js';
import { assertSamePixels, corpusFile, nativePixels, withOrientation, withSize } from './support.js';

/** @import { DecodeOptions, Pixels, Region } from '../src/api.js' */

const baseline = corpusFile('sample.jpg');
const progressive = corpusFile('sample-progressive.jpg');

/**
 * @param {Pixels} picture RGBA.
 * @param {Region} region
 */
function cutOut(picture, { x, y, ...size }) {
  const width = Math.min(size.width, picture.width - x);
  const height = Math.min(size.height, picture.height - y);
  const data = new Uint8ClampedArray(width * height * 4);
  for (let row = 0; row < height; row += 1) {
    const start = ((y + row) * picture.width + x) * 4;
    data.set(picture.data.subarray(start, start + width * 4), row * width * 4);
  }
  return { width, height, data };
}

/** @param {Pixels} picture */
const withoutAlpha = (picture) => ({ ...picture, data: picture.data.filter((_, at) => at % 4 < 3) });

/**
 * A file that gives its height in a DNL segment, with `height` in its frame header.
 * @param {number} height
 */
function withLateHeight(height) {
  return withSize(corpusFile('jfif/height-65535.jpg'), 32, height);
}

test('every eighth is a scale', async () => {
  for (let n = 1; n <= 8; n += 1) {
    const picture = await decode(baseline, { scale: n / 8 });
    assert.deepEqual([picture.width, picture.height], [40 * n, 30 * n]);
    assertSamePixels(picture, nativePixels(baseline, '--scale', `${n}/8`));
  }
});

test('minSize picks the smallest scale that suffices, in the upright picture', async () => {
  const turned = withOrientation(baseline, 6);
  /** @type {[Buffer, number, number, number][]} */
  const cases = [
    [baseline, 120, 0, 120], [baseline, 121, 0, 160], [baseline, 0, 121, 200],
    [baseline, 999, 999, 320], [turned, 121, 0, 150],
  ];
  for (const [file, width, height, expected] of cases) {
    assert.equal((await decode(file, { minSize: { width, height } })).width, expected);
  }
});

test('a region is a part of the upright, scaled picture', async () => {
  const inside = { x: 3, y: 2, width: 4, height: 5 };
  const overhanging = { x: 5, y: 4, width: 2 ** 32 - 1, height: 999 };
  for (const stored of [baseline, progressive, ...[0, 65535, 200].map(withLateHeight)]) {
    for (let orientation = 1; orientation <= 8; orientation += 1) {
      const file = withOrientation(stored, orientation);
      for (const options of [{}, { scale: 5 / 8 }, { orient: false }]) {
        const whole = await decode(file, options);
        for (const region of [inside, overhanging]) {
          assertSamePixels(await decode(file, { ...options, region }), cutOut(whole, region));
        }
      }
    }
  }
  const tiff = corpusFile('sample.tif');
  const region = { x: 301, y: 199, width: 100, height: 77 };
  assertSamePixels(await decode(tiff, { region }), nativePixels(tiff, '--crop', '100x77+301+199'));
});

test('a region that misses the picture is refused', async () => {
  for (const stored of [baseline, withLateHeight(0), withLateHeight(400)]) {
    for (const orientation of [1, 3, 6, 8]) {
      for (const corner of [{ x: 320, y: 0 }, { x: 0, y: 320 }]) {
        const region = { ...corner, width: 8, height: 8 };
        await assert.rejects(decode(withOrientation(stored, orientation), { region }), {
          name: 'SluiceError', code: 'bad-crop', offset: 0,
        });
      }
    }
  }
});

test('RGB is RGBA without its alpha', async () => {
  const region = { x: 1, y: 2, width: 7, height: 5 };
  for (const file of [baseline, withOrientation(progressive, 6), withLateHeight(0)]) {
    const expected = nativePixels(file);
    assertSamePixels(await decode(file, { pixelFormat: 'rgb' }), withoutAlpha(expected));
    const part = await decode(file, { pixelFormat: 'rgb', region });
    assertSamePixels(part, withoutAlpha(cutOut(expected, region)));
  }
});

test('upsampling, smoothing and the input color are those of the command', async () => {
  const coarse = progressive.subarray(0, (await info(progressive)).scans[1].offset);
  /** @type {[Buffer, DecodeOptions, ...string[]][]} */
  const cases = [
    [baseline, { fancyUpsampling: false }, '--no-fancy-upsampling'],
    [coarse, { blockSmoothing: false }, '--no-block-smoothing'],
    [baseline, { inputColor: 'rgb' }, '--input-color', 'rgb'],
    [corpusFile('jfif/rgb.jpg'), { inputColor: 'ycbcr' }, '--input-color', 'ycbcr'],
    [corpusFile('jfif/cmyk.jpg'), { inputColor: 'cmyk' }, '--input-color', 'cmyk'],
    [corpusFile('jfif/ycck.jpg'), { inputColor: 'ycck' }, '--input-color', 'ycck'],
  ];
  for (const [file, options, ...flags] of cases) {
    const picture = await decode(file, options);
    assertSamePixels(picture, nativePixels(file, ...flags));
    assert.notDeepEqual(picture.data, (await decode(file)).data, `${flags}`);
  }
});

test('a page is a frame of a Motion JPEG stream', async () => {
  const frames = [baseline, corpusFile('jfif/420.jpg'), progressive];
  const stream = Buffer.concat(frames);
  assert.deepEqual((await info(stream)).pages.map(({ index }) => index), [0, 1, 2]);
  for (const [page, frame] of frames.entries()) {
    assertSamePixels(await decode(stream, { page }), nativePixels(frame));
    assert.deepEqual((await sanitize(stream, { page })).data, (await sanitize(frame)).data);
  }
  await assert.rejects(decode(stream, { page: 3 }), { code: 'no-such-page' });
  assert.equal((await check(stream)).status, 'ok');
});
