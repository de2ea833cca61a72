// What a static host's answer says about a file beside `mapping`.

export function isWebPage(text: string): boolean {
  return /^\s*<(?:!|html|head)/i.test(text);
}

/** For a missing file, hosts answer 404, 410, 403 (S3), or 200 with their home page. */
export function meansNoOptionalFile(status: number, text: string): boolean {
  return [403, 404, 410].includes(status) || (status === 200 && isWebPage(text));
}
