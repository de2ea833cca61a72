// Draws pictures for tests, and reads back what the product made of them.
import decodeJpeg, { init as initJpegDecoder } from "@jsquash/jpeg/decode.js";
import encodeJpeg, { init as initJpegEncoder } from "@jsquash/jpeg/encode.js";
import encodePng, { init as initPngEncoder } from "@jsquash/png/encode.js";
import encodeWebp, { init as initWebpEncoder } from "@jsquash/webp/encode.js";
import { readFileSync } from "node:fs";

const wasm = (path: string) => readFileSync(`node_modules/@jsquash/${path}.wasm`);

/** Red at the top left, transparent black at the top right, and below them noise, which no format can pack. */
function draw(width: number, height: number) {
  const data = new Uint8ClampedArray(width * height * 4);
  let seed = 1;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      seed = Math.imul(seed, 1664525) + 1013904223;
      const top = x < width / 2 ? [255, 0, 0, 255] : [0, 0, 0, 0];
      data.set(y < height / 4 ? top : [seed >>> 24, (seed >>> 16) & 255, (seed >>> 8) & 255, 255], (y * width + x) * 4);
    }
  }
  return { data, width, height } as ImageData;
}

export async function drawPng(width: number, height: number) {
  await initPngEncoder(wasm("png/codec/pkg/squoosh_png_bg"));
  return Buffer.from(await encodePng(draw(width, height)));
}

export async function drawWebp(width: number, height: number) {
  await initWebpEncoder({ wasmBinary: wasm("webp/codec/enc/webp_enc_simd") } as object);
  return Buffer.from(await encodeWebp(draw(width, height), { lossless: 1, method: 0, quality: 0 }));
}

/** `orientation` is EXIF's: 6 means that the picture is shown a quarter turn clockwise. */
export async function drawJpeg(width: number, height: number, orientation = 1) {
  await initJpegEncoder({ wasmBinary: wasm("jpeg/codec/enc/mozjpeg_enc") } as object);
  const options = { quality: 100, baseline: true, progressive: false, optimize_coding: false };
  const jpeg = Buffer.from(await encodeJpeg(draw(width, height), options));
  const exif = `ffe10022 457869660000 4d4d002a00000008 0001 0112000300000001 000${orientation}0000 00000000`;
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(" ", ""), "hex"), jpeg.subarray(2)]);
}

/** A JPEG's size, and the colour near each corner: "red", "white", "black" or "other". */
export async function lookAtJpeg(bytes: Uint8Array) {
  await initJpegDecoder({ wasmBinary: wasm("jpeg/codec/dec/mozjpeg_dec") } as object);
  const { data, width, height } = await decodeJpeg(new Uint8Array(bytes).buffer);
  const colourAt = (left: number, top: number) => {
    // A row of pixels, so that noise is not taken for a colour.
    const row = Array.from({ length: 8 }, (_, step) => {
      const at = (Math.floor(height * top) * width + Math.floor(width * left) + step) * 4;
      return [...data.subarray(at, at + 3)].map((value) => (value > 235 ? "1" : value < 20 ? "0" : "?")).join("");
    });
    return { "100": "red", "111": "white", "000": "black" }[[...new Set(row)].join()] ?? "other";
  };
  const corners = { topLeft: colourAt(0.1, 0.1), topRight: colourAt(0.9, 0.1), bottomRight: colourAt(0.9, 0.9) };
  return { width, height, ...corners };
}
