// Tags and not instanceof: Jest and iframes have their own Date, Map and Set.
const tagOf = (value: unknown): string => Object.prototype.toString.call(value);

const NO_RECORDS = ['Array', 'Date', 'Set', 'Map', 'RegExp', 'Uint8Array'].map((name) => `[object ${name}]`);

export const isDate = (value: unknown): value is Date =>
  value instanceof Date || tagOf(value) === '[object Date]';
export const isSet = (value: unknown): value is Set<unknown> => tagOf(value) === '[object Set]';
export const isMap = (value: unknown): value is Map<unknown, unknown> => tagOf(value) === '[object Map]';
export const isRegExp = (value: unknown): value is RegExp => tagOf(value) === '[object RegExp]';
export const isBytes = (value: unknown): value is Uint8Array => tagOf(value) === '[object Uint8Array]';
export const isAsyncFunction = (value: unknown): boolean => tagOf(value) === '[object AsyncFunction]';

/** An object that may stand for a record: no list, and no built-in with a meaning of its own. */
export function isRecordLike(value: unknown): value is object {
  return (
    typeof value === 'object' && value !== null && !NO_RECORDS.includes(tagOf(value)) && !isThenable(value)
  );
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && typeof (value as Partial<PromiseLike<unknown>> | null)?.then === 'function'
  );
}

export function fromBase64(text: string): Uint8Array {
  if (typeof Buffer !== 'undefined') return Buffer.from(text, 'base64');
  // atob refuses wrong padding and a last character that completes no byte, which Buffer drops.
  const digits = text.replaceAll('=', '');
  const whole = digits.length % 4 === 1 ? digits.slice(0, -1) : digits;
  return Uint8Array.from(atob(whole), (character) => character.charCodeAt(0));
}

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

/** V8 and JavaScriptCore throw a RangeError, and SpiderMonkey an InternalError. */
export function isStackOverflow(error: unknown): boolean {
  const { name, message } = (error ?? {}) as Partial<Error>;
  return name === 'InternalError' || (name === 'RangeError' && /call stack/i.test(message ?? ''));
}
