import { decode } from '../src/index.js';
import { find, formatBytes } from './dom.js';
import { showReports } from './reports.js';
import { throttle } from './throttle.js';

const canvas = find('#canvas', HTMLCanvasElement);
const picker = find('#file', HTMLInputElement);
const progress = find('#progress', HTMLProgressElement);
const refusal = find('#refusal', HTMLElement);
const speed = find('#speed', HTMLInputElement);
const stage = find('#stage', HTMLElement);
const samples = [...find('#samples', HTMLElement).querySelectorAll('button')];

/** @type {File | undefined} */
let current;
// Aborted when another file is chosen, and when the picture starts again.
let choice = new AbortController();
let playback = new AbortController();

// The slider's ends are a pause and no limit. Each step between doubles the speed.
function bytesPerSecond() {
  if (speed.value === speed.min) return 0;
  return speed.value === speed.max ? Infinity : 500 * 2 ** speed.valueAsNumber;
}

function showSpeed() {
  const rate = bytesPerSecond();
  const text = rate === 0 ? 'paused' : rate === Infinity ? 'no limit' : `${formatBytes(rate)}/s`;
  find('#rate', HTMLOutputElement).value = speed.ariaValueText = text;
}

/** @param {import('../src/api.js').Pixels} pixels */
function paint({ width, height, data }) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
}

/** @param {unknown} error */
function refuse(error) {
  canvas.width = canvas.height = 0;
  refusal.textContent = error instanceof Error ? error.message : String(error);
  refusal.hidden = false;
  stage.dataset.state = 'refused';
}

/** @param {File} file */
async function play(file) {
  playback.abort();
  const { signal } = (playback = new AbortController());
  const showSent = (/** @type {number} */ sent) => {
    progress.value = file.size > 0 ? sent / file.size : 1;
    find('#streamed', HTMLElement).textContent = `${formatBytes(sent)} of ${formatBytes(file.size)}`;
  };
  showSent(0);
  canvas.width = canvas.height = 0;
  refusal.hidden = true;
  stage.dataset.state = 'streaming';
  try {
    const stream = throttle(file, bytesPerSecond, showSent);
    paint(await decode(stream, { signal, onPreview: paint }));
    stage.dataset.state = 'done';
  } catch (error) {
    if (!signal.aborted) refuse(error);
  }
}

/**
 * Only for samples: an untrusted file should not reach the browser's own decoders.
 * @param {File} sample
 * @param {AbortSignal} signal
 */
async function compareWithBrowser(sample, signal) {
  const bitmap = await createImageBitmap(sample).catch(() => undefined);
  bitmap?.close();
  if (signal.aborted) return;
  find('#native', HTMLElement).textContent = bitmap
    ? 'This browser can show this file by itself too.'
    : 'This browser cannot show this file by itself.';
}

/**
 * Ends all work on the file before.
 * @param {HTMLButtonElement} [sample]
 */
function startChoice(sample) {
  choice.abort();
  playback.abort();
  for (const button of samples) button.ariaPressed = String(button === sample);
  find('#native', HTMLElement).textContent = '';
  return (choice = new AbortController()).signal;
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 */
function show(file, signal) {
  current = file;
  find('#name', HTMLElement).textContent = file.name;
  play(file);
  showReports(file, signal);
}

/** @param {HTMLButtonElement} button */
async function showSample(button) {
  const signal = startChoice(button);
  try {
    const response = await fetch(`samples/${button.value}`, { signal });
    if (!response.ok) throw new Error(`cannot load the sample: HTTP status ${response.status}`);
    const file = new File([await response.blob()], button.value);
    signal.throwIfAborted();
    show(file, signal);
    await compareWithBrowser(file, signal);
  } catch (error) {
    if (!signal.aborted) refuse(error);
  }
}

/** @param {FileList | null | undefined} files */
function showFirst(files) {
  if (files?.length) show(files[0], startChoice());
}

for (const button of samples) button.addEventListener('click', () => showSample(button));
find('#open', HTMLElement).addEventListener('click', () => picker.click());
find('#replay', HTMLElement).addEventListener('click', () => current && play(current));
speed.addEventListener('input', showSpeed);
picker.addEventListener('change', () => {
  showFirst(picker.files);
  // The same file can then be chosen again.
  picker.value = '';
});
for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') showFirst(event.dataTransfer?.files);
  });
}

showSpeed();
showSample(samples[0]);
