// Checks the caller's options, and turns them into the numbers that native/settings.cc reads.

/** @import { DecodeOptions, Feature, InfoOptions, InputColor, SanitizeOptions } from './api.js' */

// In the order of sluice::Feature.
/** @type {Feature[]} */
const FEATURES = [
  'jpeg', 'spiff', 'tiff', 'progressive', 'arithmetic', '12-bit', 'lossless', 'hierarchical',
  'uncompressed', 'fax', 'jbig',
];
// In the order of sluice::SanitizeFormat.
const FORMATS = ['auto', 'jpeg', 'png'];
// In the order of sluice::ColorSpace.
/** @type {InputColor[]} */
const INPUT_COLORS = [
  'unknown', 'gray', 'gray-inverted', 'rgb', 'ycbcr', 'cmy', 'cmyk', 'cmyk-inverted', 'ycck',
  'ycck-inverted',
];
// In the order of sluice::Upright.
const UPRIGHT = [false, true, 'trim'];
// In the order of sluice::Content, which starts with the first list and goes on with the second.
const DROPPABLE = ['profile', 'density', 'orientation'];
const KEEPABLE = ['gain-map', 'copyright', 'date', 'panorama'];
const REFUSALS = ['damaged', 'active-content'];
const SCALES = [1 / 8, 2 / 8, 3 / 8, 4 / 8, 5 / 8, 6 / 8, 7 / 8, 1];
const LARGEST_UINT32 = 2 ** 32 - 1;
const LIMITS = ['maxPixels', 'maxMemory', 'maxInput', 'maxScans', 'maxMetadata', 'maxWork'];

const COMMON_OPTIONS = ['limits', 'strict', 'pedantic', 'features', 'page', 'signal'];
const OWN_OPTIONS = {
  decode: [
    'thumbnail', 'scale', 'minSize', 'region', 'pixelFormat', 'orient', 'fancyUpsampling',
    'blockSmoothing', 'inputColor', 'onPreview',
  ],
  info: ['thumbnail', 'segments'],
  check: ['thumbnail'],
  sanitize: [
    'format', 'stripAll', 'upright', 'fit', 'reencode', 'quality', 'toSrgb', 'keep', 'drop',
    'refuse',
  ],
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
function wholeNumber(name, value, largest, least = 0) {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < least || value > largest) {
    throw new TypeError(`${name} must be a whole number from ${least} to ${largest}: got ${value}`);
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

/**
 * Reads a size or a rectangle. Other members are ignored, so that a DOMRect or a canvas will do.
 * @param {string} name
 * @param {unknown} object
 * @param {Record<string, number>} leastOfMember
 * @returns {[string, number][]}
 */
function measures(name, object, leastOfMember) {
  if (typeof object !== 'object' || object === null) throw new TypeError(`${name} must be an object`);
  return Object.entries(leastOfMember).map(([member, least]) => {
    const setting = `${name}.${member}`;
    return [setting, wholeNumber(setting, Reflect.get(object, member), LARGEST_UINT32, least)];
  });
}

/** @param {unknown} format */
export function pixelBytes(format = 'rgba') {
  return 3 + choiceIndex('pixelFormat', format, ['rgb', 'rgba']);
}

/**
 * Bit n of the result is set if `list` has the choice numbered n.
 * @param {string} name
 * @param {unknown} list
 * @param {readonly unknown[]} choices
 * @returns {number}
 */
function choiceBits(name, list, choices) {
  if (!Array.isArray(list)) throw new TypeError(`${name} must be an array`);
  return list.reduce((bits, item) => bits | (1 << choiceIndex(`each of ${name}`, item, choices)), 0);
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
      return [[name, choiceBits(name, value, FEATURES)]];
    case 'drop':
      return [[name, choiceBits(name, value, DROPPABLE)]];
    case 'keep':
      return [[name, choiceBits(name, value, KEEPABLE) << DROPPABLE.length]];
    case 'refuse':
      return [[name, choiceBits(name, value, REFUSALS)]];
    case 'upright':
      return [[name, choiceIndex(name, value, UPRIGHT)]];
    case 'fit':
      return measures(name, value, { width: 1, height: 1 });
    case 'quality':
      return [[name, wholeNumber(name, value, 100, 1)]];
    case 'page':
    case 'thumbnail':
      return [[name, wholeNumber(name, value, LARGEST_UINT32)]];
    case 'scale':
      return [['eighths', 1 + choiceIndex(name, value, SCALES)]];
    case 'minSize':
      return measures(name, value, { width: 0, height: 0 });
    case 'region':
      return measures(name, value, { x: 0, y: 0, width: 1, height: 1 });
    case 'pixelFormat':
      return [['pixelBytes', pixelBytes(value)]];
    case 'inputColor':
      return [[name, choiceIndex(name, value, INPUT_COLORS)]];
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
  if (options.scale !== undefined && options.minSize !== undefined) {
    throw new TypeError('give either scale or minSize, not both');
  }
  return new Map(members.flatMap(([name, value]) => settingsOf(name, value)));
}
