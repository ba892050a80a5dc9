import { BrokenInput } from './errors';
import { Passage } from './passage';
import { faultyRecord, fileFault, oversizedRecord, type Row } from './row';
import type { Settings } from './options';

/** Cuts a text format into records. */
export interface Splitter<R> {
  /**
   * Adds the complete records of a passage to `rows`, and gives the offset of what must wait for more text.
   * `Infinity` says that nothing after this can be read.
   */
  split(passage: Passage, isLast: boolean, rows: (R | Row)[]): number;
  /** A record ends with its line, so reading can go on after one that is too long. */
  readonly isLineBased?: boolean;
}

/** The last row is the fault that stopped the reading. */
const endingEarly = <R>(rows: (R | Row)[]) => rows.with(-1, { ...(rows.at(-1) as Row), endsReading: true });

/** Feeds a splitter, and keeps what waits for more text within the limit on a record's size. */
export async function* splitText<R>(
  texts: AsyncIterable<string>,
  splitter: Splitter<R>,
  settings: Settings,
): AsyncGenerator<(R | Row)[], void, void> {
  let waiting = new Passage();
  let arrived = '';
  let isSkippingLine = false;

  function split(isLast: boolean): [rows: (R | Row)[], canGoOn: boolean] {
    const rows: (R | Row)[] = [];
    let passage = waiting.plus(arrived);
    arrived = '';
    if (isSkippingLine) {
      const lineEnd = /\r\n?|\n/.exec(passage.text);
      passage = passage.from(lineEnd ? lineEnd.index + lineEnd[0].length : passage.text.length);
      isSkippingLine = !lineEnd;
    }
    const rest = splitter.split(passage, isLast, rows);
    if (rest === Infinity) return [rows, false];
    waiting = passage.from(rest);
    if (waiting.text.length <= settings.maxRecordSize) return [rows, true];
    rows.push(oversizedRecord(waiting, 0, settings));
    isSkippingLine = true;
    return [rows, splitter.isLineBased ?? false];
  }

  try {
    for await (const text of texts) {
      arrived += text;
      // A long record is scanned again only when it has doubled, so the work stays linear.
      const { length } = waiting.text;
      if (arrived.length < length && length + arrived.length <= settings.maxRecordSize) continue;
      const [rows, canGoOn] = split(false);
      if (!canGoOn) return yield endingEarly(rows);
      if (rows.length > 0) yield rows;
    }
    const [rows, canGoOn] = split(true);
    const wasReadToEnd = canGoOn || (rows.at(-1) as Row).faults?.[0]?.code === 'truncated';
    yield wasReadToEnd ? rows : endingEarly(rows);
  } catch (error) {
    if (!(error instanceof BrokenInput)) throw error;
    const [rows, canGoOn] = split(false);
    const end = waiting.positionAt(waiting.text.length);
    if (canGoOn)
      rows.push(waiting.text.trim() ? faultyRecord(error, end, waiting.text) : fileFault(error, end));
    yield canGoOn && ['truncated', 'empty-file'].includes(error.code) ? rows : endingEarly(rows);
  }
}
