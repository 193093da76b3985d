import { dictionaryOf } from '#dictionary/resolve.ts';
import { appliesTo, categoriesIn } from '#dictionary/unit.ts';
import { escapeText } from '#record/xml/characters.ts';
import { premisIn, tag } from './records.ts';

const REQUIRED_ATTRIBUTES = { mdRef: ' LOCTYPE="URL" MDTYPE="MIX"', mdWrap: ' MDTYPE="MIX"' };

/** A valid record in which every unit of a version is filled. Each free value is different, so that a loss shows. */
export function everyUnitIn(version: string) {
  let serial = 0;
  function valueOf(unit) {
    serial++;
    if (unit.kind === 'xml') return `<x xmlns="urn:example:other">foreign ${serial}</x>`;
    if (unit.kind === 'date')
      return `${1500 + serial}-03-18${unit.datatype === 'dateTime' ? 'T10:00:00' : ''}`;
    if (unit.kind === 'size' || unit.kind === 'count') return String(1000 + serial);
    const isFixed = unit.datatype === 'base64' || ['objectCategory', 'rightsBasis'].includes(unit.name);
    return isFixed ? escapeText(unit.example) : `${unit.name} ${serial}`;
  }
  function write(unit, category?) {
    if (unit.kind !== 'container') return tag(unit.name, valueOf(unit));
    const children = unit.children.filter(
      (child) => child.kind !== 'category' && appliesTo(child, category) && child.name !== unit.exclusive[0],
    );
    const attributes =
      category && version >= '2.0'
        ? ` xsi:type="${category}"`
        : unit.name === 'mdSec'
          ? ` ID="md${++serial}"`
          : (REQUIRED_ATTRIBUTES[unit.name] ?? '');
    return tag(unit.name + attributes, ...children.map((child) => `\n${write(child)}`));
  }
  const [object, ...others] = dictionaryOf(version).root.children;
  const objects = (version >= '2.0' ? categoriesIn(version) : ['file']).map((category) =>
    write(object, category),
  );
  return premisIn(version, ...objects, ...others.map((unit) => write(unit)));
}
