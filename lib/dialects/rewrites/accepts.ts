import type { Ajv2020 } from 'ajv/dist/2020';
import { writeDocument } from '../../json-schema/write-document';
import type { DataType } from '../../model/types';

let ajv: Ajv2020 | undefined;
const checks = new WeakMap<DataType, (value: unknown) => boolean>();

export function accepts(type: DataType, value: unknown): boolean {
  ajv ??= new (require('ajv/dist/2020') as typeof import('ajv/dist/2020')).Ajv2020({
    strict: false,
    logger: false,
    ownProperties: true,
  });
  const check = checks.get(type) ?? ajv.removeSchema().compile(writeDocument(type, {}).result);
  checks.set(type, check);
  return check(value);
}
