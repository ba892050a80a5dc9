/** Both count from 1. The column counts characters, as an editor does. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  if (text.includes('\r')) {
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) starts.push(lineEnd.lastIndex);
  } else {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  }
  return starts;
}

/** A stretch of a file's text that knows where it starts. Records keep offsets, and only problems need lines. */
export class Passage {
  #lineStarts?: number[];

  constructor(
    readonly text = '',
    readonly start: Position = { line: 1, column: 1 },
  ) {}

  positionAt(offset: number): Position {
    if (offset === 0) return this.start;
    const starts = (this.#lineStarts ??= findLineStarts(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: this.start.line + low, column: offset - starts[low]! + (low ? 1 : this.start.column) };
  }

  /** What is left from an offset on. */
  from(offset: number): Passage {
    return new Passage(this.text.slice(offset), this.positionAt(offset));
  }

  plus(text: string): Passage {
    // Unlike +, join gives a flat string, which is faster to scan.
    return new Passage(this.text ? [this.text, text].join('') : text, this.start);
  }
}
