import { SaxesParser } from 'saxes';
import { LIMITS } from '#record/limits.ts';
import { lineFinder, ReadError } from '#record/read-error.ts';
import {
  illegalCharacterIn,
  isBlank,
  normaliseLineEnds,
  referencedCharacter,
  resolveReferences,
  type GeneralEntities,
} from './characters.ts';
import { expansionError, readDoctype, type Doctype } from './doctype.ts';
import { explain } from './explain.ts';
import {
  isDeclaration,
  offsetOf,
  prefixOf,
  type Attribute,
  type Element,
  type Scope,
  type XmlNode,
} from './tree.ts';

export interface ParseOptions {
  /** Read a piece of a document: any number of elements, and text between them. */
  readonly fragment?: boolean;
  readonly scope?: Scope;
  readonly entities?: GeneralEntities;
  /** Where the text starts in its file; keys count from here. */
  readonly origin?: number;
  readonly onDoctype?: (entities: GeneralEntities) => void;
  readonly onOpen?: (element: Element) => void;
  /** Returns what the parent keeps, so that a large file need never be a whole tree. */
  readonly onClose?: (element: Element, end: number, ancestors: readonly Element[]) => Element;
}

export interface Parsed {
  readonly nodes: readonly XmlNode[];
  readonly externalEntities: ReadonlySet<string>;
}

export class UndeclaredPrefixError extends ReadError {
  readonly prefix: string;

  constructor(prefix: string, line: number) {
    super(
      'not-well-formed',
      `The prefix “${prefix}” is used without a namespace. Declare it with xmlns:${prefix}="…".`,
      line,
    );
    this.prefix = prefix;
  }
}

type OpenElement = { -readonly [Key in keyof Element]: Element[Key] } & { children: XmlNode[] };

export const BASE_SCOPE: Scope = new Map([['xml', 'http://www.w3.org/XML/1998/namespace']]);
const NO_ATTRIBUTES: readonly Attribute[] = [];
const ATTRIBUTE = /\s+([^\s=/>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const BETWEEN_TAGS = /<!\[CDATA\[([\s\S]*?)\]\]>|<!--[\s\S]*?-->|<\?[\s\S]*?\?>|[^<]+/g;
const LATE_DECLARATION = /^(?:\s|<!--(?:(?!-->)[\s\S])*-->)+(<\?xml\s[^>]*\?>)/;

/** An XML declaration that has spaces or comments before it. */
export function lateDeclarationIn(text: string): { start: number; end: number } | undefined {
  const [whole, declaration] = LATE_DECLARATION.exec(text.slice(0, 20_000)) ?? [];
  return whole && declaration ? { start: whole.length - declaration.length, end: whole.length } : undefined;
}

/** saxes judges well-formedness and finds the tags; the source between them is kept as it is spelt. */
class TreeBuilder {
  readonly nodes: XmlNode[] = [];
  doctype: Doctype;
  private readonly parser: SaxesParser<{ fragment: boolean }>;
  private readonly open: OpenElement[] = [];
  private readonly text: string;
  private readonly options: ParseOptions;
  private readonly lineAt: (offset: number) => number;
  private cursor = 0;
  private expanded = 0;
  private atEnd = false;

  constructor(text: string, options: ParseOptions) {
    this.text = text;
    this.options = options;
    this.lineAt = lineFinder(text);
    this.doctype = { entities: options.entities ?? new Map(), external: new Set(), withMarkup: new Set() };
    this.parser = new SaxesParser({ fragment: options.fragment ?? false });
    this.parser.on('opentag', (tag) => this.startElement(tag.name));
    this.parser.on('closetag', (tag) => this.endElement(tag.isSelfClosing));
    this.parser.on('doctype', (doctype) => this.declare(readDoctype(doctype, this.parser.line)));
    this.parser.on('error', (error) => this.fail(error.message.replace(/^\d+:\d+: /, '')));
    this.declare(this.doctype);
  }

  run(): void {
    const { text } = this;
    const late = this.options.fragment ? undefined : lateDeclarationIn(text);
    if (late)
      this.parser.write(text.slice(0, late.start) + ' '.repeat(late.end - late.start) + text.slice(late.end));
    else this.parser.write(text);
    this.atEnd = true;
    this.parser.close();
    this.takeContent(text.length, this.nodes, false);
  }

  private declare(doctype: Doctype): void {
    this.doctype = doctype;
    this.options.onDoctype?.(doctype.entities);
    // Only their existence matters to saxes; an external entity stays in the text as its name.
    for (const name of [...doctype.entities.keys(), ...doctype.external]) this.parser.ENTITIES[name] = '';
  }

  private fail(message: string): void {
    const end = this.parser.position;
    const before = this.text.slice(Math.max(0, end - 200), end);
    const reference = /&([^&;\s]+);$/.exec(before)?.[1] ?? '';
    // Characters that XML forbids are read, so that they can be flagged and removed in the form.
    if (message === 'disallowed character.' && illegalCharacterIn(before.slice(-1))) return;
    if (message === 'malformed character entity.' && referencedCharacter(reference)) return;
    if (this.doctype.withMarkup.has(reference)) {
      const cause = `&${reference}; stands for XML elements, and only entities that stand for text are read. Write the elements out here.`;
      throw new ReadError('not-well-formed', cause, this.lineAt(end - 1));
    }
    // After a lone &, saxes reads on to the next semicolon or to the end before it complains.
    const ampersand = /entity/.test(message) || this.atEnd ? this.loneAmpersand(end) : undefined;
    if (ampersand !== undefined) {
      const cause = explain({ message: 'entity', atEnd: false, before: '', open: undefined });
      throw new ReadError('not-well-formed', cause, this.lineAt(ampersand));
    }
    const innermost = this.open.at(-1);
    const start = offsetOf(innermost?.key ?? 0) - (this.options.origin ?? 0);
    const open = innermost && { name: innermost.name, line: this.lineAt(start) };
    const line = this.lineAt(Math.min(end, this.text.length) - 1);
    throw new ReadError('not-well-formed', explain({ message, atEnd: this.atEnd, before, open }), line);
  }

  private loneAmpersand(end: number): number | undefined {
    const unread = this.text.slice(this.cursor, end);
    for (const match of unread.matchAll(
      /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|&(?!#?[\w.:-]+;|[#\w]*$)/g,
    )) {
      if (match[0] === '&') return this.cursor + match.index;
    }
    return undefined;
  }

  private readonly lookUp = (name: string): string | undefined => {
    const value = this.doctype.entities.get(name);
    this.expanded += value?.length ?? 0;
    if (this.expanded > LIMITS.entityExpansion) throw expansionError(this.parser.line);
    return value;
  };

  private textNode(raw: string): XmlNode {
    return { type: 'text', value: resolveReferences(normaliseLineEnds(raw), this.lookUp), raw };
  }

  /** Adds what stands between the last tag and `end`. With `indented`, returns any closing indentation instead. */
  private takeContent(end: number, into: XmlNode[], indented: boolean): string {
    if (end === this.cursor) return '';
    const raw = this.text.slice(this.cursor, end);
    if (into === this.nodes && !this.options.fragment) {
      into.push({ type: 'markup', raw });
    } else if (indented && isBlank(raw)) {
      return raw;
    } else if (!raw.includes('<')) {
      into.push(this.textNode(raw));
    } else {
      for (const { 0: piece, 1: data, index } of raw.matchAll(BETWEEN_TAGS)) {
        if (data !== undefined) into.push({ type: 'text', value: normaliseLineEnds(data), raw: piece });
        else if (piece.startsWith('<')) into.push({ type: 'markup', raw: piece });
        else if (indented && index + piece.length === raw.length && isBlank(piece)) return piece;
        else into.push(this.textNode(piece));
      }
    }
    return '';
  }

  private readAttributes(from: number): Attribute[] {
    const attributes: Attribute[] = [];
    ATTRIBUTE.lastIndex = from;
    for (let match; (match = ATTRIBUTE.exec(this.text));) {
      const spaced = (match[2] ?? match[3] ?? '').replace(/\r\n|[\t\n\r]/g, ' ');
      attributes.push({ name: match[1] ?? '', value: resolveReferences(spaced, this.lookUp), raw: match[0] });
    }
    return attributes;
  }

  private namespaceOf(prefix: string, scope: Scope, start: number): string {
    const uri = scope.get(prefix);
    if (prefix && !uri) throw new UndeclaredPrefixError(prefix, this.lineAt(start));
    return uri ?? '';
  }

  private startElement(name: string): void {
    const end = this.parser.position;
    const start = this.text.lastIndexOf('<', end - 1);
    if (this.open.length >= LIMITS.depth) {
      throw new ReadError(
        'limit',
        `Elements are nested more than ${LIMITS.depth} deep, which is the limit.`,
        this.lineAt(start),
      );
    }
    const parent = this.open[this.open.length - 1];
    const lead = this.takeContent(start, parent?.children ?? this.nodes, true);
    let scope = parent?.scope ?? this.options.scope ?? BASE_SCOPE;
    let read = start + 1 + name.length;
    const attributes = end - read > 2 ? this.readAttributes(read) : NO_ATTRIBUTES;
    for (const attribute of attributes) {
      read += attribute.raw.length;
      if (isDeclaration(attribute)) scope = new Map(scope).set(attribute.name.slice(6), attribute.value);
    }
    for (const attribute of attributes) {
      if (!isDeclaration(attribute)) this.namespaceOf(prefixOf(attribute.name), scope, start);
    }
    const prefix = prefixOf(name);
    const element: OpenElement = {
      type: 'element',
      key: (this.options.origin ?? 0) + start,
      name,
      local: prefix ? name.slice(prefix.length + 1) : name,
      uri: this.namespaceOf(prefix, scope, start),
      scope,
      attributes,
      children: [],
      lead,
      tagEnd: this.text.slice(read, end),
      tail: '',
      endTag: '',
      transient: false,
      slot: undefined,
    };
    this.open.push(element);
    this.cursor = end;
    this.options.onOpen?.(element);
  }

  private endElement(selfClosing: boolean): void {
    const element = this.open[this.open.length - 1];
    if (!element) return;
    const end = this.parser.position;
    if (!selfClosing) {
      const start = this.text.lastIndexOf('<', end - 1);
      element.endTag = this.text.slice(start, end);
      // saxes reports a mismatched end tag only after it has closed the element.
      if (element.endTag.slice(2, -1).trimEnd() !== element.name) this.fail('unexpected close tag.');
      const holdsElements = element.children.some((node) => node.type === 'element');
      element.tail = this.takeContent(start, element.children, holdsElements);
    }
    this.open.pop();
    this.cursor = end;
    const kept = this.options.onClose?.(element, end, this.open) ?? element;
    (this.open[this.open.length - 1]?.children ?? this.nodes).push(kept);
  }
}

/** @throws ReadError where the text is not well-formed or passes a limit. */
export function parseXml(text: string, options: ParseOptions = {}): Parsed {
  const builder = new TreeBuilder(text, options);
  builder.run();
  return { nodes: builder.nodes, externalEntities: builder.doctype.external };
}
