// Checks the caller's options, and turns them into the numbers that native/settings.cc reads.

/** @import { DecodeOptions, Feature, InfoOptions, SanitizeOptions } from './api.js' */

// In the order of sluice::Feature.
/** @type {Feature[]} */
const FEATURES = [
  'jpeg', 'spiff', 'tiff', 'progressive', 'arithmetic', '12-bit', 'lossless', 'hierarchical',
  'uncompressed', 'fax', 'jbig',
];
// In the order of sluice::SanitizeFormat.
const FORMATS = ['auto', 'jpeg', 'png'];
const SCALES = [1, 1 / 2, 1 / 4, 1 / 8];
const LIMITS = ['maxPixels', 'maxMemory', 'maxInput', 'maxScans', 'maxMetadata', 'maxWork'];

const COMMON_OPTIONS = ['limits', 'strict', 'pedantic', 'features', 'page', 'signal'];
const OWN_OPTIONS = {
  decode: ['thumbnail', 'scale', 'orient', 'onPreview'],
  info: ['thumbnail', 'segments'],
  check: ['thumbnail'],
  sanitize: ['format', 'stripAll'],
};

/**
 * @param {string} name
 * @param {unknown} value
 * @param {readonly unknown[]} choices
 */
function choiceIndex(name, value, choices) {
  const index = choices.indexOf(value);
  if (index < 0) throw new TypeError(`${name} must be one of ${choices.join(', ')}: got ${value}`);
  return index;
}

/**
 * @param {string} name
 * @param {unknown} value
 * @param {number} largest
 */
function wholeNumber(name, value, largest) {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 0 || value > largest) {
    throw new TypeError(`${name} must be a whole number from 0 to ${largest}: got ${value}`);
  }
  return value;
}

/**
 * The members that are not undefined. A misspelt limit must not pass for a default.
 * @param {string} what
 * @param {unknown} object
 * @param {string[]} known
 */
function givenMembers(what, object, known) {
  if (typeof object !== 'object' || object === null) {
    throw new TypeError(`the ${what}s must be an object`);
  }
  const members = Object.entries(object).filter(([, value]) => value !== undefined);
  for (const [name] of members) choiceIndex(`each ${what}`, name, known);
  return members;
}

/** @param {unknown} features */
function featureBits(features) {
  if (!Array.isArray(features)) throw new TypeError('features must be an array');
  return features.reduce((bits, name) => bits | (1 << choiceIndex('a feature', name, FEATURES)), 0);
}

/**
 * @param {string} name
 * @param {unknown} value
 * @returns {[string, number][]}
 */
function settingsOf(name, value) {
  switch (name) {
    case 'limits':
      return givenMembers('limit', value, LIMITS).map(([limit, most]) => {
        const largest = Number.MAX_SAFE_INTEGER;
        return [limit, most === Infinity ? largest : wholeNumber(limit, most, largest)];
      });
    case 'features':
      return [[name, featureBits(value)]];
    case 'page':
    case 'thumbnail':
      return [[name, wholeNumber(name, value, 2 ** 32 - 1)]];
    case 'scale':
      return [[name, 2 ** choiceIndex(name, value, SCALES)]];
    case 'format':
      return [[name, choiceIndex(name, value, FORMATS)]];
    case 'onPreview':
      if (typeof value !== 'function') throw new TypeError('onPreview must be a function');
      return [];
    case 'signal':
      return [];
    default:
      return [[name, choiceIndex(name, value, [false, true])]];
  }
}

/**
 * @param {import('./engine.js').JobName} job
 * @param {DecodeOptions & InfoOptions & SanitizeOptions} options
 */
export function toSettings(job, options) {
  const members = givenMembers('option', options, [...COMMON_OPTIONS, ...OWN_OPTIONS[job]]);
  return new Map(members.flatMap(([name, value]) => settingsOf(name, value)));
}
