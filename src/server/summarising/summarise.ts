import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import { openFile } from '#formats/open.ts';
import { jsonOf } from '#record/gaps.ts';
import { ReadError, type ReadRule } from '#record/read-error.ts';
import type { Summary } from '#storage/adapter.ts';
import { recordFileOf } from '#storage/summary.ts';

export interface Summarised {
  readonly summary: Summary;
  readonly index: Bytes;
}

/** Why a text is not a record. Errors lose their fields between threads, so it travels as data. */
export interface Unreadable {
  readonly rule: ReadRule;
  readonly line: number;
  readonly message: string;
}

export type Summarise = (content: Bytes, profile: Profile | undefined) => Promise<Summarised | Unreadable>;

export function summarise(content: Bytes, profile: Profile | undefined): Summarised | Unreadable {
  try {
    const { summary, index } = recordFileOf(content, openFile(content, { profile }));
    return { summary, index: new TextEncoder().encode(jsonOf(index)) };
  } catch (error) {
    if (error instanceof ReadError) return { rule: error.rule, line: error.line, message: error.message };
    throw error;
  }
}
