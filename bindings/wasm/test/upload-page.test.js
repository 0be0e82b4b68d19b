// Drives the page of examples/upload_server.py in headless Chromium. It is here because the tools
// for that are.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';

import { launchBrowser } from './browser.js';
import { corpusFile, scratchFolder, withSegment } from './support.js';

const server = spawn(
  fileURLToPath(new URL('../../../examples/upload_server.py', import.meta.url)),
  [scratchFolder(), '--port=0', '--max-upload=1000000', `--sluice=${process.env.SLUICE_COMMAND}`],
  { stdio: ['ignore', 'pipe', 'inherit'] });
const url = String(await once(server.stdout, 'data')).trim().replace('listening on ', '');
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  server.kill();
});

// Its two entries are orientation 6, and a pointer to an empty GPS directory.
const exif = Buffer.from('457869660000' + '4d4d002a00000008' + '0002' + '011200030000000100060000'
  + '882500040000000100000026' + '00000000' + '000000000000', 'hex');
const video = Buffer.from('\0\0\0\x18ftypmp42');
const photo = Buffer.concat([withSegment(corpusFile('sample.jpg'), 0xe1, exif), video]);

/**
 * @param {import('playwright-core').Page} page
 * @param {Buffer} buffer
 */
async function upload(page, buffer) {
  await page.setInputFiles('input', { name: 'photo.jpg', mimeType: 'image/jpeg', buffer });
  await page.getByRole('button', { name: 'Upload', exact: true }).click();
}

test('the page shows the clean picture, the thumbnail and what was removed', async () => {
  const page = await browser.newPage();
  await page.goto(url);
  await upload(page, photo);
  await page.waitForSelector('#status[data-state="stored"]');
  for (const id of ['#picture', '#thumbnail']) {
    const size = await page.locator(id).evaluate(async (element) => {
      const image = /** @type {HTMLImageElement} */ (element);
      await image.decode();
      return [image.naturalWidth, image.naturalHeight];
    });
    assert.deepEqual(size, [240, 320]);
  }
  const removed = await page.locator('#removed li').allTextContents();
  assert.ok(removed.includes('GPS location') && removed.includes('Motion video'), `${removed}`);

  /** @type {[Buffer, string][]} */
  const refusals = [
    [Buffer.from('<html>'), 'not a JPEG'], [photo.subarray(0, 5000), 'damaged'],
    [Buffer.alloc(8_000_000), 'over 1000000 bytes'],
  ];
  for (const [file, words] of refusals) {
    await upload(page, file);
    await page.locator('#status[data-state="refused"]').getByText(words).waitFor();
    assert.ok(await page.locator('#result').isHidden());
  }
});

test('the form works without JavaScript', async () => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await page.goto(url);
  const answered = page.waitForResponse((response) => response.request().method() === 'POST');
  await upload(page, photo);
  assert.equal((await answered).status(), 201);
});
