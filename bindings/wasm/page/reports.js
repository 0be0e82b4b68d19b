// Shows what info, check and sanitize say of a file.

import { check, info, sanitize, SluiceError } from '../src/index.js';
import { element, find, formatBytes } from './dom.js';

/** @import { InfoReport, Report, Sanitized } from '../src/api.js' */
/** @typedef {[label: string, text: string]} Row */
/** @typedef {{status: string, content: Node[]}} Card */

const MOST_ROWS = 200;
const LONGEST_TEXT = 400;

/** @param {Row[]} rows */
function table(rows) {
  const shown = rows.slice(0, MOST_ROWS);
  if (rows.length > MOST_ROWS) shown.push(['…', `and ${rows.length - MOST_ROWS} more`]);
  return element('table', ...shown.map(([label, text]) => {
    const cut = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
    return element('tr', element('th', label), element('td', cut));
  }));
}

/**
 * @param {Report} report
 * @returns {Row[]}
 */
function faultRows({ warnings, error }) {
  const shown = warnings.filter(({ ordinary }) => !ordinary);
  const faults = [...shown, ...(error ? [{ ...error, severity: 'error', count: 1 }] : [])];
  return faults.map(({ severity, offset, message, count, clause, code }) => [
    `${severity} at byte ${offset}`,
    `${message}${count > 1 ? `, ${count} times` : ''} (${clause ?? code})`,
  ]);
}

/**
 * @param {InfoReport} report
 * @returns {Row[]}
 */
function headerRows(report) {
  if (!report.container) return [];
  const words = (/** @type {unknown[]} */ ...parts) => parts.filter(Boolean).join(', ');
  const { coding, arithmetic, hierarchical, scans, pages } = report;
  return [
    ['file', words(report.container.toUpperCase(), pages.length > 1 && `${pages.length} pages`)],
    ['size', `${report.width} × ${report.height}`],
    ['coding', words(coding, arithmetic && 'arithmetic', hierarchical && 'hierarchical',
      scans.length > 1 && `${scans.length} scans`)],
    ['colour', words(report.color_space, report.subsampling, `${report.precision}-bit`)],
  ];
}

/**
 * @param {InfoReport} report
 * @returns {Card}
 */
function infoCard(report) {
  /** @type {Row[]} */
  const fields = report.fields.map(({ group, name, value }) => [`${group} ${name}`, String(value)]);
  /** @type {Row[]} */
  const comments = report.metadata
    .filter(({ kind }) => kind === 'comment')
    .map(({ text }) => ['comment', text ?? '']);
  const error = faultRows({ ...report, warnings: [] });
  /** @type {Node[]} */
  const content = [table([...headerRows(report), ...error, ...comments])];
  if (fields.length > 0) {
    content.push(element('details', element('summary', `Fields (${fields.length})`), table(fields)));
  }
  return { status: report.status, content };
}

/**
 * @param {Report} report
 * @returns {Card}
 */
function checkCard(report) {
  const rows = faultRows(report);
  const content = rows.length > 0 ? table(rows) : element('p', 'Nothing is wrong with the file.');
  return { status: report.status, content: [content] };
}

/**
 * @param {Sanitized} sanitized
 * @param {string} name Of the input.
 * @param {AbortSignal} signal Aborted when the card is replaced.
 */
function downloadLink({ data, report }, name, signal) {
  const extension = report.media_type === 'image/png' ? 'png' : 'jpg';
  const link = element('a', `Download the clean copy (.${extension}, ${formatBytes(data.length)})`);
  link.className = 'download';
  link.download = `${name.replace(/\.[^.]*$/, '')}-clean.${extension}`;
  link.href = URL.createObjectURL(new Blob([data], { type: report.media_type }));
  signal.addEventListener('abort', () => URL.revokeObjectURL(link.href));
  return link;
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<Card>}
 */
async function sanitizeCard(file, signal) {
  const sanitized = await sanitize(file, { signal });
  const { status, lossless, removed, active_content: active } = sanitized.report;
  /** @type {Row[]} */
  const rows = removed.map(({ what, size, offset, rebuilt }) => [
    what,
    `${formatBytes(size)} at byte ${offset}, ${rebuilt ? 'written anew' : 'removed'}`,
  ]);
  for (const { kind, offset } of active) {
    rows.push([`${kind} signature`, `survives in the picture data, at byte ${offset}`]);
  }
  rows.push(['picture', lossless ? 'kept without loss' : 'kept, but not exactly']);
  return { status, content: [table(rows), downloadLink(sanitized, file.name, signal)] };
}

/**
 * @param {string} id
 * @param {Card} card
 */
function show(id, { status, content }) {
  const badge = find(`#${id} .badge`, HTMLElement);
  badge.textContent = badge.dataset.status = status;
  find(`#${id} > div`, HTMLElement).replaceChildren(...content);
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 */
export async function showReports(file, signal) {
  const cards = {
    info: async () => infoCard(await info(file, { signal })),
    check: async () => checkCard(await check(file, { signal })),
    sanitize: () => sanitizeCard(file, signal),
  };
  for (const id of Object.keys(cards)) show(id, { status: 'waiting', content: [] });
  for (const [id, make] of Object.entries(cards)) {
    const card = await make().catch((error) => ({
      status: error instanceof SluiceError ? error.status : 'error',
      content: [element('p', String(error.message))],
    }));
    if (signal.aborted) return;
    show(id, card);
  }
}
