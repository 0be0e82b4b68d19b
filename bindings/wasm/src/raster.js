// Collects a picture's rows.

/** @import { Pixels } from './api.js' */

export class Raster {
  /** Whether a row has come since this was last cleared. */
  changed = false;

  #pixelBytes;
  #width = 0;
  // Follows the rows as long as the file has not told it.
  #height = 0;
  #data = new Uint8ClampedArray(0);

  /** @param {number} pixelBytes */
  constructor(pixelBytes) {
    this.#pixelBytes = pixelBytes;
  }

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
    const size = this.#width * this.#height * this.#pixelBytes;
    return { width: this.#width, height: this.#height, data: this.#data.subarray(0, size) };
  }

  /** @param {number} rows */
  #resize(rows) {
    const size = this.#width * rows * this.#pixelBytes;
    if (size === this.#data.length) return;
    const data = new Uint8ClampedArray(size);
    data.set(this.#data.subarray(0, data.length));
    this.#data = data;
  }
}
