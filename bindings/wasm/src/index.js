// The package's entry point. api.d.ts describes it.

import { Raster } from './raster.js';
import { run } from './run.js';
import { pixelBytes } from './settings.js';
import { nextTurn, turnIsOver } from './turns.js';

export { useModule } from './module.js';

/** @import * as api from './api.js' */

/** @type {Record<string, keyof api.Limits | undefined>} */
const LIMIT_OF_CODE = {
  'pixel-limit': 'maxPixels',
  'memory-limit': 'maxMemory',
  'input-limit': 'maxInput',
  'scan-limit': 'maxScans',
  'metadata-limit': 'maxMetadata',
  'work-limit': 'maxWork',
};

export class SluiceError extends Error {
  name = 'SluiceError';

  /**
   * @param {api.Report} report
   * @param {api.Fault} fault
   */
  constructor({ status, warnings }, { code, clause, offset, message }) {
    const limit = LIMIT_OF_CODE[code];
    super(`byte ${offset}: ${message}${limit ? `; raise it with limits.${limit}` : ''}`);
    this.status = status;
    this.code = code;
    this.clause = clause;
    this.offset = offset;
    this.warnings = warnings;
  }
}

/** @param {api.Report} report */
function throwIfFailed(report) {
  if (report.error) throw new SluiceError(report, report.error);
  return report;
}

/**
 * @param {Uint8Array[]} parts
 * @param {AbortSignal | undefined} signal
 */
async function concatenate(parts, signal) {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    if (turnIsOver()) await nextTurn();
    signal?.throwIfAborted();
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** @type {typeof api.decode} */
export async function decode(source, options = {}) {
  const { onPreview } = options;
  const raster = new Raster(pixelBytes(options.pixelFormat));
  let orientation = 1;
  /** @type {Pick<api.Picture, 'iccProfile'>} */
  const profile = {};

  /** @type {import('./engine.js').Receiver} */
  const receiver = {
    size(width, height, remaining) {
      raster.setSize(width, height);
      orientation = remaining;
    },
    row: (y, row) => raster.setRow(y, row),
    bytes: (data) => (profile.iccProfile = data.slice()),
  };
  const showPreview = onPreview && (() => {
    if (raster.changed) onPreview(raster.pixels());
    raster.changed = false;
  });

  const report = throwIfFailed(await run('decode', source, options, receiver, showPreview));
  return {
    ...raster.pixels(),
    status: report.status === 'ok' ? 'ok' : 'damaged',
    warnings: report.warnings,
    orientation,
    ...profile,
  };
}

/** @type {typeof api.info} */
export async function info(source, options = {}) {
  return /** @type {api.InfoReport} */ (await run('info', source, options));
}

/** @type {typeof api.check} */
export async function check(source, options = {}) {
  return run('check', source, options);
}

/** @type {typeof api.sanitize} */
export async function sanitize(source, options = {}) {
  /** @type {Uint8Array[]} */
  const parts = [];
  const report = await run('sanitize', source, options, { bytes: (part) => parts.push(part.slice()) });
  throwIfFailed(report);
  const data = await concatenate(parts, options.signal);
  return { data, report: /** @type {api.SanitizeReport} */ (report) };
}
