// The public API. Later releases may add options, members and values.

/**
 * A stream is read once. It is cancelled if the work ends before it does.
 * Bytes must stay as they are until the work has ended.
 */
export type Source =
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | Blob
  | ArrayBuffer
  | ArrayBufferView;

export interface Limits {
  /** Width times height, before scaling. Default 2^28. */
  maxPixels?: number;
  /** Bytes that the decoder holds, the result aside. Default 1 GiB. */
  maxMemory?: number;
  /** Bytes of input. Default 4 GiB. */
  maxInput?: number;
  /** Scans in one frame. Default 500. */
  maxScans?: number;
  /** Bytes of metadata. Default 32 MiB. */
  maxMetadata?: number;
  /** Counted steps. The default follows the picture's and the file's size. */
  maxWork?: number;
}

export type Feature =
  | 'jpeg'
  | 'spiff'
  | 'tiff'
  | 'progressive'
  | 'arithmetic'
  | '12-bit'
  | 'lossless'
  | 'hierarchical'
  | 'uncompressed'
  | 'fax'
  | 'jbig';

/** What the stored samples mean. Zero is no ink in "cmyk", and full ink if inverted. */
export type InputColor =
  | 'unknown'
  | 'gray'
  | 'gray-inverted'
  | 'rgb'
  | 'ycbcr'
  | 'cmy'
  | 'cmyk'
  | 'cmyk-inverted'
  | 'ycck'
  | 'ycck-inverted';

export interface Size {
  width: number;
  height: number;
}

export interface Region extends Size {
  x: number;
  y: number;
}

export interface Options {
  limits?: Limits;
  /** Fails at the first deviation or damage. */
  strict?: boolean;
  /** Counts the harmless habits of cameras and phones as deviations. */
  pedantic?: boolean;
  /** The containers and coding processes that are allowed. Default: all. */
  features?: readonly Feature[];
  /** The page of a TIFF file, image of an MPF file or frame of Motion JPEG, from 0. */
  page?: number;
  /** Ends the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface DecodeOptions extends Options {
  /** Decodes this thumbnail, from 0, in place of the picture. */
  thumbnail?: number;
  /** n/8, for n from 1 to 8. Sizes are rounded up. */
  scale?: number;
  /** In place of `scale`: picks the smallest scale at which the whole picture is this large. */
  minSize?: Size;
  /** Only this part of the scaled picture, measured after `orient`. It is clipped to the picture. */
  region?: Region;
  /** Four bytes a pixel, or three. Default "rgba". */
  pixelFormat?: 'rgba' | 'rgb';
  /** False repeats subsampled color instead of interpolating it. Default true. */
  fancyUpsampling?: boolean;
  /** False leaves the blocks of an incomplete progressive picture unsmoothed. Default true. */
  blockSmoothing?: boolean;
  /** Overrules what the file says, for callers who know better, as a PDF reader does. */
  inputColor?: InputColor;
  /** Whether to turn the picture upright. Default true. */
  orient?: boolean;
  /**
   * Gets the picture as far as it is known, while the input keeps the decoder
   * waiting. Missing rows are zero. The pixels may change afterwards.
   */
  onPreview?: (preview: Pixels) => void;
}

export interface InfoOptions extends Options {
  /** Describes this thumbnail in place of the picture. */
  thumbnail?: number;
  /** Lists the file's segments too. */
  segments?: boolean;
}

export interface CheckOptions extends Options {
  /** With this or `page`, only that part is checked. */
  thumbnail?: number;
}

export type DroppableContent = 'profile' | 'density' | 'orientation';
export type KeepableContent = 'gain-map' | 'copyright' | 'date' | 'panorama';
/** What a file can hold besides its picture. Later releases may add names. */
export type Content = DroppableContent | KeepableContent | 'gps' | 'serial-number' | 'camera'
  | 'maker-notes' | 'comment' | 'thumbnail' | 'motion-video' | 'c2pa';

export interface SanitizeOptions extends Options {
  /** By default JPEG where that is lossless and browsers show it, else PNG. */
  format?: 'auto' | 'jpeg' | 'png';
  /** Drops orientation, density and the colour profile too. */
  stripAll?: boolean;
  /**
   * Turns the picture, and writes no orientation. Where a partial block at an edge would move
   * inside, `true` recompresses the picture, and `'trim'` cuts that edge off.
   */
  upright?: boolean | 'trim';
  /** Makes the picture upright, and shrinks it to fit this size if it is larger. */
  fit?: { width: number; height: number };
  /** Compresses the pixels anew, as JPEG, so that none of the input's coefficients is copied. */
  reencode?: boolean;
  /** From 1 to 100, on libjpeg's scale; by default 85. Giving it implies `reencode`. */
  quality?: number;
  /** Converts the picture through its color profile, and writes no profile. */
  toSrgb?: boolean;
  /** What to write anew from checked values, and not remove. */
  keep?: readonly KeepableContent[];
  /** The finer form of `stripAll`. */
  drop?: readonly DroppableContent[];
  /** Rejects such files, but not the harmless deviations that `strict` rejects too. */
  refuse?: readonly ('damaged' | 'active-content')[];
}

/** Packed RGBA with straight alpha, as `new ImageData` takes it, or RGB on request. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer>;
}

export interface Picture extends Pixels {
  /** "damaged" if some pixels are made up. */
  status: 'ok' | 'damaged';
  warnings: Warning[];
  /** What would turn `data` upright, numbered as in Exif: 1 unless `orient` is false. */
  orientation: number;
  /** The file's profile. It has not been applied. */
  iccProfile?: Uint8Array<ArrayBuffer>;
}

export interface Sanitized {
  /** A whole file, of type `report.media_type`. */
  data: Uint8Array<ArrayBuffer>;
  report: SanitizeReport;
}

export type Status = 'ok' | 'damaged' | 'invalid' | 'unsupported' | 'limit' | 'error';

export interface Fault {
  /** A stable name, such as "pixel-limit". */
  code: string;
  /** The rule that is broken, such as "T.81 B.2.2". */
  clause?: string;
  offset: number;
  /** English, which may change. */
  message: string;
  /** Where `check` found it, if not in the main picture. */
  page?: number;
  thumbnail?: number;
}

export interface Warning extends Fault {
  severity: 'note' | 'deviation' | 'damage';
  /** Marks a note on a harmless habit of cameras and phones. Do not show it to users. */
  ordinary?: boolean;
  count: number;
  offsets: number[];
}

/** Reports are the JSON objects of the `sluice` command, without the files' names. */
export interface Report {
  status: Status;
  warnings: Warning[];
  error?: Fault;
}

export interface Span {
  offset: number;
  size: number;
}

export interface Header {
  container: string;
  /** As stored, before orientation. */
  width: number;
  height: number;
  precision: number;
  coding: string;
  arithmetic: boolean;
  hierarchical: boolean;
  color_space: string;
}

/** The header's members are missing if the file failed before it. Its text is untrusted. */
export interface InfoReport extends Report, Partial<Header> {
  multi_scan?: boolean;
  subsampling?: string;
  ycbcr?: { luma: number[]; reference: number[] };
  alpha?: string;
  transfer?: string;
  components?: { id: number; horizontal: number; vertical: number }[];
  orientation?: number;
  density?: { unit: string; x: number; y: number };
  trailer?: Span;
  fields: {
    group: string;
    index?: number;
    name: string;
    value: string | number | boolean | null;
    truncated?: boolean;
  }[];
  metadata: (Span & { kind: string; text?: string; truncated?: boolean })[];
  thumbnails: {
    index: number;
    source: string;
    coding: string;
    width: number;
    height: number;
    offset: number;
  }[];
  pages: { index: number; width: number; height: number; compression: string; offset: number }[];
  scans: (Span & {
    components: number[];
    spectral_start: number;
    spectral_end: number;
    approximation_high: number;
    approximation_low: number;
    restart_interval: number;
  })[];
  segments?: (Span & { kind: string; name: string; tag: number })[];
  /** How many items did not fit in a list. */
  [list: `${string}_omitted`]: number | undefined;
}

export interface SanitizeReport extends Report {
  input: Header;
  media_type: string;
  input_size: number;
  output_size: number;
  output_width: number;
  output_height: number;
  lossless: boolean;
  streamed: boolean;
  kept_content: Content[];
  removed_content: Content[];
  removed: (Span & { what: string; rebuilt: boolean })[];
  removed_omitted?: number;
  /** Signatures that survive in the picture's own data, by their offset in the output. */
  active_content: { kind: string; offset: number }[];
  active_content_omitted?: number;
}

/** The refusal of a file by `decode` or `sanitize`. */
export class SluiceError extends Error {
  private constructor();
  readonly status: Status;
  readonly code: string;
  readonly clause: string | undefined;
  readonly offset: number;
  /** What was found before the error. */
  readonly warnings: Warning[];
}

/** Decodes a picture. A damaged file that could be recovered is a success. */
export function decode(source: Source, options?: DecodeOptions): Promise<Picture>;

/** Describes a file without decoding pixels. A bad file gives a report too. */
export function info(source: Source, options?: InfoOptions): Promise<InfoReport>;

/** Checks every page and thumbnail. Any deviation makes the status "invalid". */
export function check(source: Source, options?: CheckOptions): Promise<Report>;

/** Writes the picture anew, without loss, and leaves the rest of the file behind. */
export function sanitize(source: Source, options?: SanitizeOptions): Promise<Sanitized>;

/** Supplies sluice.wasm, where it cannot be loaded from beside this module. */
export function useModule(module: WebAssembly.Module): void;
