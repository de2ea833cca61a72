import { decode, encodeJpeg, resize } from "./codecs.ts";
import { type Picture, pixelsOf } from "./picture.ts";

/** A small file can unpack to gigabytes. This allows a phone's 48 megapixels. */
const MOST_PIXELS = 50_000_000;
/** Bluesky's app shrinks to this too. */
const LONGEST_SIDE = 2000;
const SHORTEST_LONG_SIDE = 100;
const QUALITY = 82;

/** A JPEG within the limits: upright, with white behind what was transparent, and with no metadata. */
export async function shrink(picture: Picture, maxBytes: number, maxPixels: number): Promise<Picture> {
  if (!picture.size) throw new Error("its header is damaged.");
  if (pixelsOf(picture) > MOST_PIXELS) throw new Error("it has over 50 megapixels, the limit.");
  let pixels = onWhite(await decode(picture));
  const { width, height } = pixels;
  const longSide = Math.max(width, height);
  let scale = Math.min(1, LONGEST_SIDE / longSide, Math.sqrt(maxPixels / (width * height)));
  do {
    const size = { width: Math.max(1, Math.floor(width * scale)), height: Math.max(1, Math.floor(height * scale)) };
    if (scale < 1) pixels = await resize(pixels, size);
    const bytes = await encodeJpeg(pixels, QUALITY);
    if (bytes.length <= maxBytes) return { bytes, type: "image/jpeg", size };
    // A JPEG's length goes roughly with its area.
    scale *= 0.9 * Math.sqrt(maxBytes / bytes.length);
  } while (longSide * scale >= SHORTEST_LONG_SIDE);
  throw new Error(`no useful size of it fits ${maxBytes} bytes.`);
}

/** JPEG has no transparency, and the encoder would show such pixels as black. */
function onWhite(pixels: ImageData): ImageData {
  const { data } = pixels;
  for (let alphaAt = 3; alphaAt < data.length; alphaAt += 4) {
    const opacity = (data[alphaAt] ?? 255) / 255;
    if (opacity === 1) continue;
    for (let at = alphaAt - 3; at < alphaAt; at++) data[at] = (data[at] ?? 0) * opacity + 255 * (1 - opacity);
    data[alphaAt] = 255;
  }
  return pixels;
}
