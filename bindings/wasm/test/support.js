// What the tests share. `scripts/wasm test` builds what they need, and names it in the environment.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @param {string} name */
export function environment(name) {
  const value = process.env[name];
  assert.ok(value, `${name} is not set: run scripts/wasm test`);
  return value;
}

/** @param {string} name */
export function corpusPath(name) {
  return fileURLToPath(new URL(`../../../corpus/${name}`, import.meta.url));
}

/** @param {string} name */
export function corpusFile(name) {
  return readFileSync(corpusPath(name));
}

/** A folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  return folder;
}

/**
 * Runs the native command, with `input` on its standard input.
 * @param {string[]} words
 * @param {Uint8Array} [input]
 */
export function command(words, input) {
  return spawnSync(environment('SLUICE_COMMAND'), words, { input, maxBuffer: 1 << 26 });
}

/**
 * The native command's decode of a colour file, as 8-bit RGBA.
 * @param {Uint8Array} file
 * @param {string[]} flags
 */
export function nativePixels(file, ...flags) {
  const { stdout, stderr } = command(['decode', '-', '-o', '-', '--format', 'pnm', ...flags], file);
  const header = /^P6\s(\d+)\s(\d+)\s(\d+)\s/.exec(stdout.toString('latin1', 0, 32));
  assert.ok(header, String(stderr));
  const [width, height, largest] = header.slice(1).map(Number);
  const sampleBytes = largest > 255 ? 2 : 1;
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let index = 0; index < width * height * 3; index += 1) {
    const sample = stdout.readUIntBE(header[0].length + index * sampleBytes, sampleBytes);
    data[index + Math.floor(index / 3)] = Math.round((sample * 255) / largest);
  }
  return { width, height, data };
}

/**
 * @param {{width: number, height: number, data: Uint8Array | Uint8ClampedArray}} actual
 * @param {{width: number, height: number, data: Uint8ClampedArray}} expected
 */
export function assertSamePixels(actual, expected) {
  assert.deepEqual(
    [actual.width, actual.height, actual.data.length],
    [expected.width, expected.height, expected.data.length],
  );
  const index = actual.data.findIndex((byte, at) => byte !== expected.data[at]);
  assert.equal(index, -1, `byte ${index} is ${actual.data[index]}, not ${expected.data[index]}`);
}

/**
 * The mean difference of two pictures' bytes.
 * @param {Uint8Array | Uint8ClampedArray} a
 * @param {Uint8ClampedArray} b
 */
export function meanError(a, b) {
  assert.equal(a.length, b.length);
  return b.reduce((sum, byte, index) => sum + Math.abs(byte - a[index]), 0) / b.length;
}

/**
 * `file` with an Exif orientation.
 * @param {Buffer} file
 * @param {number} orientation
 */
export function withOrientation(file, orientation) {
  const exif = `457869660000 4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`;
  return withSegment(file, 0xe1, Buffer.from(exif.replaceAll(' ', ''), 'hex'));
}

/** A photo with Exif data before its JFIF segment, as phones write it. */
export function phonePhoto() {
  const file = corpusFile('sample.jpg');
  const exif = 'ffe10022 457869660000 4d4d002a00000008 0001 011200030000000100010000 00000000';
  const segment = Buffer.from(exif.replaceAll(' ', ''), 'hex');
  return Buffer.concat([file.subarray(0, 2), segment, file.subarray(2)]);
}

/**
 * `file` with one more marker segment, after the JFIF segment that it starts with.
 * @param {Buffer} file
 * @param {number} marker
 * @param {Buffer} payload
 */
export function withSegment(file, marker, payload) {
  const end = 4 + file.readUInt16BE(4);
  const head = Buffer.from([0xff, marker, (payload.length + 2) >> 8, (payload.length + 2) & 0xff]);
  return Buffer.concat([file.subarray(0, end), head, payload, file.subarray(end)]);
}

/**
 * A copy of `file` whose frame header claims another size.
 * @param {Buffer} file
 * @param {number} width
 * @param {number} height
 */
export function withSize(file, width, height) {
  const copy = Buffer.from(file);
  let at = 2;
  while (![0xc0, 0xc1, 0xc2].includes(copy[at + 1])) at += 2 + copy.readUInt16BE(at + 2);
  copy.writeUInt16BE(height, at + 5);
  copy.writeUInt16BE(width, at + 7);
  return copy;
}
