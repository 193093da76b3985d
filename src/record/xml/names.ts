import { isXmlName } from './characters.ts';

export interface TagName {
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  readonly endTag: string;
  /** Matches the name followed by `>`. */
  readonly pattern: RegExp;
  /** The name that followed this one last time. Files repeat themselves, so it is usually next again. */
  next: TagName | undefined;
}

/** V8 keeps one copy of each property name, and compares such strings by address. */
export function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0] ?? text;
}

const known = new Map<string, TagName>();

/** A name split at its colon, or nothing if XML does not allow it. */
export function tagName(text: string): TagName | undefined {
  let found = known.get(text);
  if (found) return found;
  const parts = text.split(':').map(interned);
  const [prefix = '', local = ''] = parts.length === 1 ? ['', ...parts] : parts;
  if (parts.length > 2 || !parts.every(isXmlName)) return undefined;
  if (known.size > 10_000) known.clear();
  const name = interned(text);
  found = {
    name,
    prefix,
    local,
    endTag: `</${name}>`,
    pattern: new RegExp(`${name.replaceAll('.', '\\.')}>`, 'y'),
    next: undefined,
  };
  known.set(name, found);
  return found;
}

/** Whether a tag at this offset has this name and nothing more. V8 does this faster than `startsWith`. */
export function standsAt({ pattern }: TagName, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}
