import { isObject } from '../../model/json';
import type { DataType } from '../../model/types';
import { accepts } from '../accepts';
import type { Path } from '../row';
import { alternativesOf, bare } from '../shapes';
import type { Spelling } from '../text/habits';
import { assemblerOf, type Assemble } from './assemble';
import { mapColumns, pathOf, type Step } from './columns';

export interface Layout {
  /** For each column, the path of its value. */
  readonly paths: readonly Path[];
  readonly assemble: Assemble;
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
    assemble: assemblerOf(columns, spelling),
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
