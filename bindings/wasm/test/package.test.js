// The packed module works when installed in another folder.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

import {
  assertSamePixels, command, corpusFile, corpusPath, nativePixels, scratchFolder,
} from './support.js';

const source = fileURLToPath(new URL('..', import.meta.url));
const consumer = scratchFolder();

/**
 * @param {string} program
 * @param {string[]} words
 */
function run(program, ...words) {
  return execFileSync(program, words, { cwd: consumer, maxBuffer: 1 << 26 });
}

// Valid as JavaScript and as TypeScript.
const program = `
import { createReadStream } from 'node:fs';
import { decode } from 'sluice-jpeg';

const picture = await decode(createReadStream(process.argv[2]));
process.stdout.write(Buffer.from(picture.data));
// @ts-expect-error: the types are not just \`any\`.
picture.depth;
`;

const programWithOwnModule = `
import { readFileSync, rmSync } from 'node:fs';
import { info, useModule } from 'sluice-jpeg';

const file = new URL(import.meta.resolve('sluice-jpeg/sluice.wasm'));
useModule(await WebAssembly.compile(readFileSync(file)));
rmSync(file);
console.log((await info(readFileSync(process.argv[2]))).width);
`;

test('the packed module', async (context) => {
  const [packed] = JSON.parse(String(run('npm', 'pack', '--json', source)));
  writeFileSync(join(consumer, 'package.json'), '{"type": "module"}');
  run('npm', 'install', '--offline', '--no-audit', '--no-update-notifier', `./${packed.filename}`);
  const photo = 'sample-progressive.jpg';

  await context.test("has the library's version", () => {
    assert.ok(String(command(['--version']).stdout).split(/\s/).includes(packed.version));
  });

  await context.test('decodes a picture', () => {
    writeFileSync(join(consumer, 'decode.js'), program);
    const expected = nativePixels(corpusFile(photo));
    const data = run(process.execPath, 'decode.js', corpusPath(photo));
    assertSamePixels({ ...expected, data }, expected);
  });

  await context.test('has types', () => {
    writeFileSync(join(consumer, 'typed.ts'), program);
    run(join(source, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext',
      '--skipLibCheck', '--typeRoots', join(source, 'node_modules/@types'), '--types', 'node',
      'typed.ts');
  });

  await context.test('is built with SIMD', () => {
    const file = readFileSync(join(consumer, 'node_modules/sluice-jpeg/src/sluice.wasm'));
    // i32x4.dot_i16x8_s, on which the vector IDCT is built.
    assert.ok(file.includes(Buffer.from([0xfd, 0xba, 0x01])));
  });

  await context.test('takes a module from its host', () => {
    writeFileSync(join(consumer, 'own.js'), programWithOwnModule);
    assert.equal(String(run(process.execPath, 'own.js', corpusPath(photo))), '640\n');
  });
});
