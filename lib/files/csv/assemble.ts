import { isObject, setOwn } from '../../model/json';
import { acceptsNull } from '../../model/queries';
import type { DataType } from '../../model/types';
import { accepts } from '../accepts';
import type { Fault, Path } from '../row';
import { alternativesOf, bare, isList } from '../shapes';
import type { Spelling } from '../text/habits';
import { textReader, type TextReader } from '../text/readers';
import { mapColumns, pathOf, type Step } from './columns';

/** Builds a record from the cells of a row, and adds to `faults` what cannot be read. */
export type Assemble = (cells: readonly string[], faults: Fault[]) => unknown;

export interface Layout {
  /** For each column, the path of its value. */
  readonly paths: readonly Path[];
  readonly assemble: Assemble;
}

interface Column {
  readonly index: number;
  readonly steps: readonly Step[];
}

/** A cell, or the cells of a nested value. */
interface Field {
  readonly key: string | number;
  readonly index: number;
  readonly path: Path;
  readonly read: TextReader;
  readonly parts?: { readonly isList: boolean; readonly fields: Field[]; readonly indexes: number[] };
  readonly whenEmpty: 'absent' | 'null' | 'read';
}

/** CSV has one way to say nothing. It means the first of these that the description allows. */
function meaningOfEmpty({ key, type, attribute }: Step, hasParts: boolean): Field['whenEmpty'] {
  if (typeof key === 'number' || attribute?.required === false) return 'absent';
  if (type.kind !== 'any' && acceptsNull(type)) return 'null';
  const mayBeEmpty = (one: DataType) =>
    isList(one) || ['string', 'bytes', 'any', 'coercible'].includes(one.kind);
  return hasParts || alternativesOf(type).some(mayBeEmpty) ? 'read' : 'absent';
}

function fieldsOf(columns: readonly Column[], depth: number, spelling: Spelling): Field[] {
  const groups = new Map<string | number, Column[]>();
  for (const column of columns) {
    const { key } = column.steps[depth]!;
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  return [...groups].flatMap(([key, group]) => {
    const nested = group.filter(({ steps }) => steps.length > depth + 1);
    const field = ({ index, steps }: Column, parts?: Field['parts']): Field => ({
      key,
      index,
      path: pathOf(steps.slice(0, depth + 1)),
      read: textReader(steps[depth]!.type, spelling),
      parts,
      whenEmpty: meaningOfEmpty(steps[depth]!, parts !== undefined),
    });
    const cells = group.filter((column) => !nested.includes(column)).map((column) => field(column));
    if (!nested[0]) return cells;
    const fields = fieldsOf(nested, depth + 1, spelling);
    const isList = typeof fields[0]?.key === 'number';
    if (isList) fields.sort((a, b) => Number(a.key) - Number(b.key));
    return [...cells, field(nested[0], { isList, fields, indexes: nested.map(({ index }) => index) })];
  });
}

function recordAssembler(fields: readonly Field[], spelling: Spelling): Assemble {
  const nullValues = spelling.settings.nullValues && new Set(spelling.settings.nullValues);
  const isEmpty = (text: string) => text === '' || (nullValues !== undefined && nullValues.has(text));

  function valueOf(field: Field, cells: readonly string[], faults: Fault[]): unknown {
    const { parts } = field;
    const text = cells[field.index] ?? '';
    const hasNothing = parts ? parts.indexes.every((index) => isEmpty(cells[index] ?? '')) : isEmpty(text);
    if (hasNothing && field.whenEmpty !== 'read') return field.whenEmpty === 'null' ? null : undefined;
    if (parts?.isList) return listOf(parts.fields, field.path.length, cells, faults);
    if (parts) return objectOf(parts.fields, cells, faults);
    if (hasNothing && text !== '') return undefined;
    const value = field.read(text);
    if (spelling.fault) faults.push({ ...spelling.takeFault()!, path: field.path });
    return value;
  }

  /** Empty cells leave no gaps, so an item may stand earlier than its header says. */
  function listOf(
    items: readonly Field[],
    depth: number,
    cells: readonly string[],
    faults: Fault[],
  ): unknown[] {
    const list: unknown[] = [];
    for (const item of items) {
      const own: Fault[] = [];
      const value = valueOf(item, cells, own);
      for (const fault of own) faults.push({ ...fault, path: fault.path!.with(depth, list.length) });
      if (value !== undefined) list.push(value);
    }
    return list;
  }

  function objectOf(members: readonly Field[], cells: readonly string[], faults: Fault[]): unknown {
    const object: Record<string, unknown> = {};
    for (const field of members) {
      const value = valueOf(field, cells, faults);
      if (value !== undefined) setOwn(object, field.key as string, value);
    }
    return object;
  }

  if (typeof fields[0]?.key !== 'number') return (cells, faults) => objectOf(fields, cells, faults);
  return (cells, faults) => fields.map((field) => valueOf(field, cells, faults) ?? null);
}

function plainLayout(
  type: DataType,
  headers: readonly string[],
  spelling: Spelling,
  whole: DataType,
): Layout {
  const { exactHeaders, keepEmpty } = spelling.settings;
  const own =
    type.kind === 'tuple' ? type.elements.map((element, key) => [{ key, type: element }]) : undefined;
  const shared = mapColumns(whole, headers, exactHeaders);
  const columns = mapColumns(type, headers, exactHeaders).map((steps, index) => {
    if (type.kind === 'tuple')
      return { index, steps: own?.[index] ?? [{ key: index, type: type.rest ?? steps[0]!.type }] };
    // An empty cell says nothing in a column that has no name, or that is another subtype's.
    const isForeign =
      !steps[0]?.attribute && (shared[index]?.[0]?.attribute || (!keepEmpty && isUnnamed(headers[index]!)));
    const [{ key, type: cellType }] = steps as [Step];
    return {
      index,
      steps: isForeign
        ? [{ key, type: cellType, attribute: { name: String(key), type: cellType, required: false } }]
        : steps,
    };
  });
  return {
    paths: columns.map(({ steps }) => pathOf(steps)),
    assemble: recordAssembler(fieldsOf(columns, 0, spelling), spelling),
  };
}

export const unnamed = (index: number) => `(column ${index + 1})`;
const isUnnamed = (header: string) => /^\(column \d+\)$/.test(header);

/** How the columns make a record of this type. For a union, each row is read as the member that it is. */
export function layoutOf(type: DataType, headers: readonly string[], spelling: Spelling): Layout {
  const root = bare(type);
  const members = alternativesOf(root).map((member) => ({
    member,
    ...plainLayout(member, headers, spelling, root),
  }));
  if (members.length <= 1) return members[0] ?? plainLayout(root, headers, spelling, root);

  const isOfMember = (member: DataType, value: unknown) =>
    root.kind === 'taggedUnion'
      ? isObject(value) && root.members.some((one) => one.type === member && one.value === value[root.tag])
      : accepts(member, value);
  return {
    paths: mapColumns(root, headers, spelling.settings.exactHeaders).map(pathOf),
    assemble(cells, faults) {
      const chosen = members.find(({ member, assemble }) => isOfMember(member, assemble(cells, [])));
      return (chosen ?? members[0]!).assemble(cells, faults);
    },
  };
}
