// Tags and not instanceof: Jest and iframes have their own Date, Map and Set.
const tagOf = (value: unknown): string => Object.prototype.toString.call(value);

export const isDate = (value: unknown): value is Date =>
  value instanceof Date || tagOf(value) === '[object Date]';
export const isSet = (value: unknown): value is Set<unknown> => tagOf(value) === '[object Set]';
export const isMap = (value: unknown): value is Map<unknown, unknown> => tagOf(value) === '[object Map]';
export const isRegExp = (value: unknown): value is RegExp => tagOf(value) === '[object RegExp]';
export const isBytes = (value: unknown): value is Uint8Array => tagOf(value) === '[object Uint8Array]';

export function toBase64(bytes: Uint8Array): string {
  if (typeof Buffer !== 'undefined') return Buffer.from(bytes).toString('base64');
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** The text of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string') return message;
  return typeof thrown === 'object' && thrown !== null ? tagOf(thrown) : String(thrown);
}
