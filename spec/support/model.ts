import { Description } from '../../lib/description/description';

/** A record whose attributes are given as `{ name: type }` or `{ name: { type, ...more } }`; a `?` makes one optional. */
export function recordOf(name, attributes, more = {}) {
  const list = Object.entries(attributes).map(([key, given]) => ({
    name: key.replace(/\?$/, ''),
    required: !key.endsWith('?'),
    ...((given as { kind?: string }).kind ? { type: given } : (given as object)),
  }));
  return { kind: 'record', name, attributes: list, ...more };
}

/** What a writer makes of a type, with the messages of its diagnostics. */
export function written(write, type, options = {}) {
  const messages = [];
  const result = write(new Description(() => type), {
    onDiagnostic: ({ message }) => messages.push(message),
    ...options,
  });
  return { result, messages };
}

/** Records that each refer to the next. */
export function chainOf(length) {
  let next = recordOf(`Link${length}`, { id: { kind: 'string' } });
  for (let index = length - 1; index > 0; index--)
    next = recordOf(`Link${index}`, { id: { kind: 'string' }, 'next?': next });
  return next;
}
