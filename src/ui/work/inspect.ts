import { keptWhileEqual } from '#dictionary/memoised.ts';
import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import { decodeFile, openFile, type OpenedFile } from '#formats/open.ts';
import { Stencils } from '#formats/stencils/stencils.ts';
import { xmlFormat } from '#formats/xml/format.ts';
import { ReadError, type ReadRule } from '#record/read-error.ts';
import type { RecordFile } from '#storage/adapter.ts';
import { recordFileOf, unreadableFile } from '#storage/summary.ts';
import type { CheckOptions } from '#validation/checker.ts';
import { knownProfile } from './known-profile.ts';

/** Why a file cannot be read. Errors lose their fields between threads, so it travels as data. */
export interface Fault {
  readonly rule: ReadRule;
  readonly line: number;
  readonly message: string;
  /** Whether it is PREMIS XML that an edit of its source could put right. */
  readonly isMendable: boolean;
}

export interface Inspection {
  readonly file: RecordFile;
  readonly fault?: Fault | undefined;
}

export function tryOpen(bytes: Bytes, options: CheckOptions): OpenedFile | Fault {
  try {
    return openFile(bytes, options);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const text = error.rule === 'not-well-formed' ? decodeFile(bytes).text : '';
    const isMendable =
      xmlFormat.recognises(text) && /premis|(object|event|agent|Statement)Identifier/i.test(text);
    return { rule: error.rule, line: error.line, message: error.message, isMendable };
  }
}

export function inspect(content: Bytes, profile: Profile | undefined): Inspection {
  const opened = tryOpen(content, { profile });
  return 'rule' in opened
    ? { file: unreadableFile(content, profile), fault: opened }
    : { file: recordFileOf(content, opened) };
}

type Derived = Omit<RecordFile, 'content'>;

const stencilsFor = keptWhileEqual(
  (profile: Profile | undefined) => new Stencils<Derived & Pick<Inspection, 'fault'>>(profile),
);

/** As `inspect`, for one of many files. */
export async function inspectOneOfMany(content: Bytes, profile: Profile | undefined): Promise<Inspection> {
  const { summary, index, fault } = await stencilsFor(profile).resultOf(content, (bytes) => {
    const { file, fault: own } = inspect(bytes, profile);
    return { summary: file.summary, index: file.index, fault: own };
  });
  return { file: { content, summary, index }, fault };
}

export async function summariseAll(
  contents: readonly Bytes[],
  copy: Profile | undefined,
): Promise<Derived[]> {
  const [profile, derived]: [Profile | undefined, Derived[]] = [knownProfile(copy), []];
  for (const content of contents) {
    const { summary, index } = (await inspectOneOfMany(content, profile)).file;
    derived.push({ summary, index });
  }
  return derived;
}
