import { labelOf } from '#dictionary/unit.ts';
import type { Version } from '#dictionary/versions.ts';
import { eachElement, type Attribute, type XmlNode } from '#record/xml/tree.ts';
import { made, type Part } from './part.ts';
import type { Survey } from './survey.ts';

export interface Note {
  readonly kind: 'change' | 'default' | 'loss';
  /** As in the source, such as `event[2]/eventDetail`; empty for the record as a whole. */
  readonly path: string;
  /** A loss quotes the whole of what is lost. */
  readonly message: string;
}

export interface Conversion {
  /** XML, to be read again as a record. */
  readonly text: string;
  readonly notes: readonly Note[];
}

export type Progress = (fraction: number) => void;

export const UNKNOWN = 'unknown';

export function nameInSentence(unitName: string): string {
  return labelOf(unitName).toLowerCase();
}

/** The conversion of one entity: what its rules know, and what they report. */
export class Job {
  readonly from: Version;
  readonly to: Version;
  readonly survey: Survey;
  /** Source content that needs no report of loss, although it is not itself in the result. */
  readonly settled = new Set<XmlNode | Attribute>();
  /**
   * The entity stood in another format's namespace, where no schema judged it. It must not make a valid file
   * invalid, so what has no place in PREMIS is reported rather than carried.
   */
  readonly isAdopted: boolean;
  private readonly notes: Note[];

  constructor(from: Version, to: Version, survey: Survey, notes: Note[], isAdopted: boolean) {
    this.isAdopted = isAdopted;
    this.from = from;
    this.to = to;
    this.survey = survey;
    this.notes = notes;
  }

  /** Within one version nothing is supplied or left out: what is wrong there is for a person to repair. */
  get changesVersion(): boolean {
    return this.from !== this.to || this.isAdopted;
  }

  /** A part that the conversion made itself must be complete in any case. */
  mayFill(part: Part): boolean {
    return this.changesVersion || !part.sourceUnit;
  }

  note(kind: Note['kind'], { path }: Pick<Part, 'path'>, message: string): void {
    this.notes.push({ kind, path, message });
  }

  /** Makes a unit that the target demands and the source lacks. */
  supply(name: string, cause: Part, value: string): Part {
    const message = `PREMIS ${this.to} demands a value for ${nameInSentence(name)}, and the source has none. It is given as “${value}”.`;
    this.note('default', cause, message);
    return made(name, cause, value);
  }

  /** Declares that the text of these parts is said in some other way. Their attributes are not covered. */
  settleText(...parts: (Part | undefined)[]): void {
    for (const part of parts) {
      if (!part) continue;
      eachElement(part, ({ children }) => {
        for (const node of children) if (node.type === 'text') this.settled.add(node);
      });
    }
  }
}
