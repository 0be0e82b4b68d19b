// Collects a picture's rows, and turns them upright.

/** @import { Pixels } from './api.js' */

const PIXEL_BYTES = 4;

/**
 * @param {Pixels} stored
 * @param {number} orientation As in Exif.
 * @returns {Pixels}
 */
export function turnUpright(stored, orientation) {
  if (orientation === 1) return stored;
  const swapsAxes = orientation >= 5;
  const width = swapsAxes ? stored.height : stored.width;
  const height = swapsAxes ? stored.width : stored.height;

  // How far one step along a stored row, and one down a stored column, move in the result.
  const across = (swapsAxes ? width : 1) * ([2, 3, 7, 8].includes(orientation) ? -1 : 1);
  const down = (swapsAxes ? 1 : width) * ([3, 4, 6, 7].includes(orientation) ? -1 : 1);
  const origin =
    -Math.min(across, 0) * (stored.width - 1) - Math.min(down, 0) * (stored.height - 1);

  const from = new Uint32Array(stored.data.buffer, 0, width * height);
  const to = new Uint32Array(width * height);
  for (let y = 0, index = 0; y < stored.height; y += 1) {
    for (let x = 0, place = origin + y * down; x < stored.width; x += 1, place += across) {
      to[place] = from[index++];
    }
  }
  return { width, height, data: new Uint8ClampedArray(to.buffer) };
}

export class Raster {
  /** Whether a row has come since this was last cleared. */
  changed = false;

  #width = 0;
  // Follows the rows as long as the file has not told it.
  #height = 0;
  #data = new Uint8ClampedArray(0);

  /**
   * @param {number} width
   * @param {number} height Zero if not known yet.
   */
  setSize(width, height) {
    this.#width = width;
    this.#height = height;
    this.#resize(height);
  }

  /**
   * @param {number} y
   * @param {Uint8Array} pixels
   */
  setRow(y, pixels) {
    if ((y + 1) * pixels.length > this.#data.length) this.#resize(2 * (y + 1));
    this.#data.set(pixels, y * pixels.length);
    this.#height = Math.max(this.#height, y + 1);
    this.changed = true;
  }

  /** @returns {Pixels} */
  pixels() {
    const size = this.#width * this.#height * PIXEL_BYTES;
    return { width: this.#width, height: this.#height, data: this.#data.subarray(0, size) };
  }

  /** @param {number} rows */
  #resize(rows) {
    const data = new Uint8ClampedArray(this.#width * rows * PIXEL_BYTES);
    data.set(this.#data.subarray(0, data.length));
    this.#data = data;
  }
}
