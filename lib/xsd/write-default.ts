import { Description } from '../description/description';
import type { JsonValue } from '../model/json';
import type { DataType } from '../model/types';
import { isXmlText } from './nodes';
import { layersOf } from './shapes';
import { instantText, plainDigits } from './write-scalars';

/** The text of a default; undefined if its own type would refuse it, which makes a whole schema invalid. */
export function defaultText(value: JsonValue, declared: DataType): string | undefined {
  if (typeof value === 'object') return undefined;
  const type = layersOf(declared).at(-1) as DataType;
  const check = new Description(() => type);
  if (check.isAsync || !check.isValid(value)) return undefined;

  const text = typeof value === 'number' ? plainDigits(value) : String(value);
  switch (type.kind) {
    case 'time':
      return text.length === 5 ? `${text}:00` : text;
    case 'instant':
      return /:[0-5]\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i.test(text) ? instantText(text) : undefined;
    case 'bytes':
      return Buffer.from(text, 'base64').toString('base64');
    case 'decimal':
      return (/\.(\d*?)0*$/.exec(text)?.[1]?.length ?? 0) <= (type.scale ?? Infinity) ? text : undefined;
    case 'enum':
    case 'constant':
      return isXmlText(text) ? String(value) : undefined;
    default:
      return isXmlText(text) ? text : undefined;
  }
}
