// Drives the example page in headless Chromium.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, afterEach, test } from 'node:test';

import { startServer } from '../page/server.js';
import { launchBrowser } from './browser.js';
import {
  assertSamePixels, corpusFile, meanError, nativePixels, phonePhoto, withSegment, withSize,
} from './support.js';

const { server, url } = await startServer(0);
const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
page.setDefaultTimeout(120_000);
after(async () => {
  await browser.close();
  server.close();
});

/** @type {string[]} */
const complaints = [];
page.on('pageerror', (error) => complaints.push(error.message));
page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
afterEach(() => assert.deepEqual(complaints.splice(0), []));
await page.goto(url);

const SPEED = { paused: '0', slow: '3', unlimited: '13' };

/** @param {string} name */
const press = (name) => page.getByRole('button', { name, exact: true }).click();

/**
 * Waits until the picture of that file and the three reports are complete.
 * @param {string} name
 */
async function settle(name, state = 'done') {
  await page.locator('#name').getByText(name, { exact: true }).waitFor();
  await page.waitForSelector(`#stage[data-state="${state}"]`);
  await page.waitForSelector('[data-status="waiting"]', { state: 'detached' });
}

async function canvasPixels() {
  const { width, height, url: encoded } = await page.locator('canvas').evaluate(async (element) => {
    const canvas = /** @type {HTMLCanvasElement} */ (element);
    const pixels = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height);
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([pixels?.data ?? '']));
    await new Promise((resolve) => (reader.onload = resolve));
    return { width: canvas.width, height: canvas.height, url: String(reader.result) };
  });
  return { width, height, data: Buffer.from(encoded.split(',')[1], 'base64') };
}

/**
 * Plays a sample slowly, and pauses it in the task that first paints.
 * @param {string} button
 */
async function pauseAtFirstPaint(button) {
  await page.fill('#speed', SPEED.paused);
  await press(button);
  await page.waitForSelector('#stage[data-state="streaming"] canvas[width="0"]', { state: 'attached' });
  await page.evaluate((speeds) => {
    const slider = /** @type {HTMLInputElement} */ (document.querySelector('#speed'));
    const observer = new MutationObserver(([{ target }]) => {
      if (/** @type {HTMLCanvasElement} */ (target).width === 0) return;
      slider.value = speeds.paused;
      observer.disconnect();
    });
    observer.observe(/** @type {Node} */ (document.querySelector('canvas')), { attributes: true });
    slider.value = speeds.slow;
  }, SPEED);
  await page.waitForSelector('canvas[width="640"]');
  return canvasPixels();
}

/**
 * @param {string} name
 * @param {Buffer} bytes
 */
async function drop(name, bytes) {
  const dataTransfer = await page.evaluateHandle((file) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(file.bytes)], file.name));
    return transfer;
  }, { name, bytes: [...bytes] });
  await page.dispatchEvent('#stage', 'drop', { dataTransfer });
}

test('a slow progressive file is painted whole but coarse, and then exactly', async () => {
  const expected = nativePixels(corpusFile('sample-progressive.jpg'));
  const error = meanError((await pauseAtFirstPaint('Progressive')).data, expected.data);
  assert.ok(error > 0.1 && error < 5, `the mean error is ${error}`);
  await page.fill('#speed', SPEED.unlimited);
  await settle('sample-progressive.jpg');
  assertSamePixels(await canvasPixels(), expected);
});

test('a slow sequential file is painted from the top', async () => {
  const expected = nativePixels(corpusFile('sample-arithmetic.jpg'));
  const { data } = await pauseAtFirstPaint('Arithmetic');
  const known = data.findLastIndex((byte) => byte !== 0) + 1;
  assert.ok(known > 0 && known < data.length);
  assert.ok(data.subarray(0, known).equals(new Uint8Array(expected.data.buffer, 0, known)));
});

test('it shows what the browser alone cannot', async () => {
  await page.fill('#speed', SPEED.unlimited);
  // Builds of Chromium that use the system's libjpeg do show arithmetic coding.
  for (const { button, name, browserAlone } of [
    { button: 'TIFF', name: 'sample.tif', browserAlone: /cannot show/ },
    { button: 'Arithmetic', name: 'sample-arithmetic.jpg', browserAlone: /can(not)? show/ },
    { button: 'SPIFF', name: 'sample.spf', browserAlone: /cannot show/ },
  ]) {
    await press(button);
    await settle(name);
    assertSamePixels(await canvasPixels(), nativePixels(corpusFile(name)));
    assert.match(await page.innerText('#info'), RegExp(button, 'i'));
    assert.equal(await page.innerText('#check .badge'), 'ok');
    assert.match(await page.locator('#native:not(:empty)').innerText(), browserAlone, name);
  }
});

test('text from a dropped file stays text, and is not in the download', async () => {
  const markup = '<img id=injected src=data:, onerror=console.error(1)>';
  const plain = corpusFile('sample.jpg');
  const name = '<b id=injected>.jpg';
  await drop(name, Buffer.concat([withSegment(plain, 0xfe, Buffer.from(markup)), Buffer.from(markup)]));
  await settle(name);
  assertSamePixels(await canvasPixels(), nativePixels(plain));
  assert.ok((await page.innerText('#info')).includes(markup));
  assert.equal(await page.locator('#injected').count(), 0);
  assert.match(await page.innerText('#sanitize'), /comment.*removed[^]*trailer.*removed/);

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('a.download')]);
  assert.match(download.suggestedFilename(), /-clean\.jpg$/);
  const clean = readFileSync(await download.path());
  assert.ok(!clean.includes('injected'));
  assertSamePixels(nativePixels(clean), nativePixels(plain));
});

test('a damaged file and a refused one say where the fault is', async () => {
  const buffer = corpusFile('sample.jpg').subarray(0, 9000);
  await page.setInputFiles('#file', { name: 'cut.jpg', mimeType: 'image/jpeg', buffer });
  await settle('cut.jpg');
  assert.match(await page.innerText('#check'), /invalid[^]*damage at byte 9000/);

  await drop('notes.txt', Buffer.from('These are not the pixels you want.'));
  await settle('notes.txt', 'refused');
  assert.match(await page.innerText('#refusal'), /^byte 0: /);
  assert.equal(await page.locator('a.download').count(), 0);
});

test('ordinary notes are not shown', async () => {
  await drop('phone.jpg', phonePhoto());
  await settle('phone.jpg');
  assert.equal(await page.innerText('#check > div'), 'Nothing is wrong with the file.');
});

test('a gallery may start hundreds of decodes at once', async () => {
  const widths = await page.evaluate(async (entry) => {
    const { decode } = await import(entry);
    const blob = await (await fetch('samples/sample.jpg')).blob();
    const start = () => decode(blob, { scale: 1 / 8 });
    return (await Promise.all(Array.from({ length: 300 }, start))).map(({ width }) => width);
  }, '/src/index.js');
  assert.deepEqual(widths, Array(300).fill(40));
});

test('the server serves only what it lists, and only on loopback', async () => {
  assert.match(JSON.stringify(server.address()), /"127\.0\.0\.1"/);
  for (const path of ['package.json', 'src/..%2fpackage.json', 'samples/BUILD']) {
    assert.equal((await fetch(url + path)).status, 404, path);
  }
});

test('a long decode lets the page run other tasks, and be aborted by one', async () => {
  const file = withSize(corpusFile('sample-progressive.jpg').subarray(0, 2000), 3000, 2000);
  const outcome = await page.evaluate(async ({ bytes, module }) => {
    const { decode } = await import(module);
    // Each reading of this clock finds the turn over.
    let now = performance.now();
    performance.now = () => (now += 10);
    const stop = new AbortController();
    const { port1, port2 } = new MessageChannel();
    let tasks = 0;
    port1.onmessage = () => (++tasks < 10 ? port2.postMessage(null) : stop.abort('aborted'));
    async function* source() {
      yield Uint8Array.from(bytes);
      port2.postMessage(null);
    }
    const result = await decode(source(), { signal: stop.signal }).then(() => 'finished', String);
    Reflect.deleteProperty(performance, 'now');
    return result;
  }, { bytes: [...file], module: new URL('../src/index.js', page.url()).href });
  assert.equal(outcome, 'aborted');
});
