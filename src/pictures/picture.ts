import { imageMeta } from "image-meta";

export interface Picture {
  readonly bytes: Uint8Array;
  /** Such as `image/png`. */
  readonly type: string;
  /** As it is shown, after its EXIF rotation. Undefined if its header does not say. */
  readonly size?: { readonly width: number; readonly height: number };
}

// Hosts often name the wrong type, and answer for a missing picture with a page.
const SIGNATURES: Readonly<Record<string, RegExp>> = {
  "image/jpeg": /^\xff\xd8\xff/,
  "image/png": /^\x89PNG/,
  "image/gif": /^GIF8/,
  "image/webp": /^RIFF.{4}WEBP/s,
  "image/avif": /^.{4}ftypavi/s,
  "image/heic": /^.{4}ftyphei/s,
};

/** Reads only the header. Undefined if the bytes are no picture of a kind that a network takes. */
export function identifyPicture(bytes: Uint8Array): Picture | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const type = Object.keys(SIGNATURES).find((name) => SIGNATURES[name]?.test(start));
  return type === undefined ? undefined : { bytes, type, size: sizeOf(bytes) };
}

function sizeOf(bytes: Uint8Array): Picture["size"] {
  try {
    const { width, height, orientation = 1 } = imageMeta(bytes);
    if (!(width > 0 && height > 0)) return undefined;
    // EXIF's orientations 5 to 8 turn the picture by a quarter.
    return orientation >= 5 ? { width: height, height: width } : { width, height };
  } catch {
    return undefined;
  }
}

export function pixelsOf({ size }: Picture): number {
  return size ? size.width * size.height : 0;
}
