import type { DataType } from './types';

export function childrenOf(type: DataType): readonly DataType[] {
  switch (type.kind) {
    case 'array':
    case 'set':
    case 'occurrences':
      return [type.items];
    case 'tuple':
      return type.rest ? [...type.elements, type.rest] : type.elements;
    case 'map':
      return type.keys ? [type.keys, type.values] : [type.values];
    case 'union':
      return type.members;
    case 'taggedUnion':
      return type.members.map((member) => member.type);
    case 'nullable':
    case 'reference':
    case 'coercible':
      return [type.type];
    case 'record': {
      const types = type.attributes.map((attribute) => attribute.type);
      return type.additional ? [...types, type.additional] : types;
    }
    default:
      return [];
  }
}

/** Every type that the root reaches, breadth first and without recursion, so a long chain is safe. */
export function reachableFrom(root: DataType): Set<DataType> {
  const found = new Set([root]);
  for (const type of found) for (const child of childrenOf(type)) found.add(child);
  return found;
}

/** Freezes a type graph, so that descriptions can share it. */
export function freezeType(root: DataType): DataType {
  if (Object.isFrozen(root)) return root;
  const found = new Set<object>([root]);
  for (const node of found) {
    for (const member of Object.values(Object.freeze(node)) as unknown[]) {
      if (typeof member === 'object' && member !== null && !Object.isFrozen(member)) found.add(member);
    }
  }
  return root;
}
