import type { Note } from '#record/conversion/convert.ts';
import type { Session } from './session.ts';

/** A session made elsewhere, such as by an import, waiting for the editor so that the record is not read twice. */
let waiting: Session | undefined;

export function handOver(session: Session | undefined): void {
  waiting = session;
}

export function handedOver(id: string): Session | undefined {
  return waiting?.autosave.state.target.id === id ? waiting : undefined;
}

/** A file that became PREMIS XML on its way in. */
export interface ConvertedFile {
  readonly name: string;
  readonly from: string;
  readonly notes: readonly Note[];
}

/** For the session that an import opens, what the import has to report. */
export const conversionsOf = new WeakMap<Session, readonly ConvertedFile[]>();
