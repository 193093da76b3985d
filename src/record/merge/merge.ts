import { dictionaryOf } from '#dictionary/resolve.ts';
import { labelOf, type Unit } from '#dictionary/unit.ts';
import { nameOf, unitOf } from '#record/entity.ts';
import { ReadError } from '#record/read-error.ts';
import { readRecord, type Read } from '#record/read.ts';
import { isElement } from '#record/xml/tree.ts';
import { writeXml } from '#record/xml/write.ts';
import { mergeAttributes, rebinds } from './attributes.ts';
import {
  changedSide,
  differing,
  eachOf,
  keyOf,
  type Choices,
  type Conflict,
  type Merge,
  type Side,
  type Three,
} from './conflict.ts';
import { mergeLines } from './lines.ts';
import { withOwnIds } from './mets-ids.ts';
import { Part } from './part.ts';
import { rowsOf, type Row } from './siblings.ts';

interface Place {
  readonly path: string;
  readonly label: string;
  readonly subject: string | undefined;
  readonly unit: Unit | undefined;
}

const WHOLE: Place = { path: '', label: 'The whole record', subject: undefined, unit: undefined };

/** Half of one side's digest or identifier means nothing beside half of the other's. */
const CHOSEN_WHOLE = /^fixity$|Identifier$|Identification$/;

function placeOf(row: Row, parent: Place, position: number): Place {
  const part = row.base ?? row.mine ?? row.theirs;
  const { entity, name = '' } = part ?? {};
  const path = `${parent.path}/${part?.identity ?? `${name} ${position}`}`;
  if (entity) return { path, label: `The whole ${name}`, subject: nameOf(entity), unit: unitOf(entity) };
  const unit = name === 'premis' ? dictionaryOf('3.0').root : parent.unit?.child.get(name);
  return { path, label: name === '#markup' ? 'Comment' : labelOf(name), subject: parent.subject, unit };
}

const holdsElements = (part: Part | undefined) => part?.element?.children.some(isElement) ?? false;

class Merger {
  readonly conflicts: Conflict[] = [];
  private readonly choices: Choices;

  constructor(choices: Choices) {
    this.choices = choices;
  }

  /** The text of one node; empty if it is removed. */
  node(row: Row, place: Place): string {
    const side = changedSide(eachOf(row, (part) => part?.text));
    if (side) return row[side]?.text ?? '';
    const { base, mine, theirs } = row;
    const first = (base ?? mine)?.element;
    const canDescend =
      first &&
      [base ?? mine, mine, theirs].every(
        (part) => part?.isContainer && part.element && !rebinds(first, part.element),
      ) &&
      (holdsElements(mine) || holdsElements(theirs) || !place.unit);
    if (canDescend) {
      const known = this.conflicts.length;
      const text = this.container(row, place);
      if (this.conflicts.length === known || !CHOSEN_WHOLE.test(first.local)) return text;
      this.conflicts.length = known;
    }
    // A side that only changed the indentation gives way.
    return row[changedSide(eachOf(row, (part) => part?.gist)) ?? this.chooseWhole(row, place)]?.text ?? '';
  }

  chooseWhole(row: Row, { path, subject, label }: Place): Side {
    const key = keyOf(path, row.mine?.text, row.theirs?.text);
    return this.choose({ key, subject, label, ...differing(eachOf(row, (part) => part?.values())) });
  }

  /** For what is one piece of text: an attribute, or all that stands before the root. */
  chooseText(texts: Three<string | undefined>, { path, subject }: Place, label: string): Side {
    const shown = eachOf(texts, (value) => (value === undefined ? undefined : [{ path: '', value }]));
    return this.choose({ key: keyOf(path, label, texts.mine, texts.theirs), subject, label, ...shown });
  }

  private choose(conflict: Conflict): Side {
    this.conflicts.push(conflict);
    return this.choices[conflict.key] ?? 'mine';
  }

  private container(row: Row, place: Place): string {
    const elements = eachOf(row, (part) => part?.element);
    const inside = eachOf(row, (part) => part?.inside() ?? { parts: [], tail: '' });
    const parts = eachOf(inside, (one) => one.parts);
    const attributes = mergeAttributes(elements, (name, values) =>
      this.chooseText(values, place, `The attribute ${name} of ${row.mine?.name}`),
    );
    const isSingle = (name: string) => {
      const unit = place.unit?.child.get(name);
      if (unit) return !unit.repeatable;
      // In an extension nothing says so, and two of what neither side repeats would be a guess.
      const isOnce = (among: Part[]) => among.filter((part) => part.name === name).length === 1;
      return place.subject !== undefined && name !== '#markup' && isOnce(parts.mine) && isOnce(parts.theirs);
    };
    const listed = (among: Part[]) =>
      among.map((part) => (part.entity ? nameOf(part.entity) : part.values()[0]?.value)).join('\n');
    const rows = rowsOf(parts, place.unit, isSingle, () =>
      this.chooseText(eachOf(parts, listed), place, `The order within ${row.mine?.name}`),
    );
    const positions = new Map(parts.base.map((part, index) => [part, index]));
    const children = rows.map((child) => {
      const side = changedSide(eachOf(child, (part) => part?.text));
      const position = (child.base && positions.get(child.base)) ?? -1;
      const text = side ? child[side]?.text : this.node(child, placeOf(child, place, position));
      const lead = child[changedSide(eachOf(child, (part) => part?.lead)) ?? 'mine']?.lead;
      return text ? (lead ?? (child.mine ?? child.theirs)?.lead ?? '') + text : '';
    });
    const tail = inside[changedSide(eachOf(inside, (one) => one.tail)) ?? 'mine'].tail;
    const tags = [elements.mine, elements.theirs].find((element) => element?.endTag) ?? elements.mine;
    return `<${tags?.name}${attributes}${tags?.tagEnd}${children.join('')}${tags?.endTag && tail}${tags?.endTag}`;
  }
}

const rootOf = ({ record, frameTree }: Read) => new Part(frameTree.root, record.entities);

function around({ frameTree: { nodes, root } }: Read): { before: string; after: string } {
  const at = nodes.indexOf(root);
  return { before: writeXml(nodes.slice(0, at)) + root.lead, after: writeXml(nodes.slice(at + 1)) };
}

/** A lone entity gets a container when it gets company. The states that lack it are given the same one. */
function inOneContainer(reads: Three<Read>): Three<Read> {
  const model = [reads.mine, reads.theirs].find(({ frameTree }) => frameTree.root.local === 'premis');
  if (!model || reads.base.frameTree.root.slot === undefined) return reads;
  const { name, attributes, tagEnd, tail, endTag } = model.frameTree.root;
  const start = `<${name}${attributes.map(({ raw }) => raw).join('')}${tagEnd}${rootOf(model).inside().parts[0]?.lead}`;
  return eachOf(reads, (read) => {
    if (read.frameTree.root.slot === undefined) return read;
    const { before, after } = around(read);
    return readRecord(before + start + rootOf(read).text + tail + endTag + after);
  });
}

function tryRead(text: string): Read | undefined {
  try {
    return readRecord(text);
  } catch (error) {
    if (error instanceof ReadError) return undefined;
    throw error;
  }
}

/** The choice between two records as they stand, for when they cannot be combined. */
export function mergeWhole(texts: Pick<Three<string>, Side>, choices: Choices): Merge {
  const [mine, theirs] = [tryRead(texts.mine), tryRead(texts.theirs)];
  const merger = new Merger(choices);
  const side =
    mine && theirs
      ? merger.chooseWhole({ base: undefined, mine: rootOf(mine), theirs: rootOf(theirs) }, WHOLE)
      : merger.chooseText({ ...texts, base: undefined }, WHOLE, WHOLE.label);
  return { text: texts[side], conflicts: merger.conflicts };
}

/**
 * Combines two edits of one record's XML, unit by unit. What neither touched keeps its bytes, and what only
 * one touched takes that one's.
 */
export function mergeXml(texts: Three<string>, choices: Choices = {}): Merge {
  const side = changedSide(texts);
  if (side) return { text: texts[side], conflicts: [] };
  const { base, mine, theirs } = eachOf(texts, tryRead);
  if (!base || !mine || !theirs) return mergeLines(texts, choices);
  const renumbered = withOwnIds({ base, mine, theirs });
  const reads = inOneContainer({ base, mine: renumbered ? readRecord(renumbered) : mine, theirs });

  const merger = new Merger(choices);
  const [before, after] = (['before', 'after'] as const).map((end) => {
    const ends = eachOf(reads, (read) => around(read)[end]);
    return ends[changedSide(ends) ?? merger.chooseText(ends, WHOLE, `What stands ${end} the root element`)];
  });
  const roots = eachOf(reads, rootOf);
  const place = placeOf(roots, WHOLE, 0);
  const text = `${before}${merger.node(roots, { ...place, label: WHOLE.label })}${after}`;
  // Two sound edits can still spoil each other, as when one removes a prefix that the other starts to use.
  return tryRead(text) ? { text, conflicts: merger.conflicts } : mergeWhole(texts, choices);
}
