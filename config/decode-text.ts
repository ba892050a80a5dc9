/** Windows-1252 for the bytes 0x80 to 0x9F. Node 20's decoder reads them as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const read = (_: unknown, index: number) => String.fromCodePoint(view.getUint32(index * 4, littleEndian));
  return Array.from({ length: bytes.length >> 2 }, read)
    .join('')
    .replace(/^\uFEFF/, '');
}

/** Decodes a settings file. With no byte-order mark, the zero bytes of its first ASCII character tell. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if (isLittleEndian && third === 0 && fourth === 0) return decodeUtf32(bytes, true);
  if (first === 0 && second === 0) return decodeUtf32(bytes, false);
  if (isLittleEndian) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
}
