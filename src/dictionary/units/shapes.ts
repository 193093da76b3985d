import type { AttributeDefinition, Datatype, Definitions, UnitDefinition } from '#dictionary/definition.ts';
import { since, type Since } from '#dictionary/versions.ts';

type Extras = Partial<UnitDefinition>;

export const XLINK_ATTRIBUTES: readonly AttributeDefinition[] = [
  { name: 'xlink:type', datatype: ['simple'] },
  { name: 'xlink:href', datatype: 'anyURI' },
  { name: 'xlink:role', datatype: 'string' },
  { name: 'xlink:arcrole', datatype: 'string' },
  { name: 'xlink:title', datatype: 'string' },
  { name: 'xlink:show', datatype: ['new', 'replace', 'embed', 'other', 'none'] },
  { name: 'xlink:actuate', datatype: ['onLoad', 'onRequest', 'other', 'none'] },
];

/** The attributes by which a unit points at a web address, beside any of its own. */
export function linkAttributes(...own: AttributeDefinition[]): Since<readonly AttributeDefinition[]> {
  return since<readonly AttributeDefinition[]>({
    // The 1.x schemas admit XLink without importing it, so validators refuse every XLink attribute.
    '1.0': own,
    '2.0': [...own, ...XLINK_ATTRIBUTES],
    '3.0': [...own, { name: 'simpleLink', datatype: 'anyURI' }],
  });
}

export function reference(name: string): AttributeDefinition {
  return { name, datatype: 'IDREF' };
}

export const XML_ID: AttributeDefinition = { name: 'xmlID', datatype: 'ID' };

export function versionAttribute(required: boolean, ...own: AttributeDefinition[]) {
  const allowing = (...datatype: string[]) => [...own, { name: 'version', datatype, required }];
  return since<readonly AttributeDefinition[]>({
    '1.0': own,
    '1.1': [...own, { name: 'version', datatype: ['1.1'] }],
    '2.0': allowing('2.0'),
    '2.1': allowing('2.0', '2.1'),
    '2.2': allowing('2.0', '2.1', '2.2'),
    '2.3': allowing('2.0', '2.1', '2.2', '2.3'),
    '3.0': allowing('3.0'),
  });
}

export function text(help: string, example: string, extras?: Extras): UnitDefinition {
  return { help, example, kind: 'text', ...extras };
}

export function note(help: string, example: string, extras?: Extras): UnitDefinition {
  return { help, example, kind: 'note', ...extras };
}

export function term(help: string, example: string, extras?: Extras): UnitDefinition {
  return { help, example, kind: 'term', ...extras };
}

export function count(help: string, example: string, extras?: Extras): UnitDefinition {
  return { help, example, kind: 'count', datatype: 'nonNegativeInteger', ...extras };
}

export function date(help: string, example: string, inVersion1?: Datatype): UnitDefinition {
  const datatype = since<Datatype>({
    '1.0': inVersion1 ?? 'dateTime',
    '1.1': inVersion1 ?? 'dateOrDateTime',
    '2.0': 'edtf2.0',
    '2.1': 'edtf2.1',
    '2.2': 'edtf2.2',
    '3.0': 'string',
  });
  return { help, example, kind: 'date', datatype };
}

export function xml(help: string, example: string, extras?: Extras): UnitDefinition {
  const elements = since({ '1.0': 'one', '2.0': 'any', '3.0': 'some' });
  return { help, example, kind: 'xml', elements, ...extras };
}

export function extension(about: string, example: string, extras?: Extras): UnitDefinition {
  return xml(`XML in another schema that says more about ${about} than PREMIS can.`, example, extras);
}

const IDENTIFIER_TYPES = ['local', 'UUID', 'URI', 'ARK', 'DOI', 'Handle'];

/** The type and value that every identifier begins with. */
export function typeAndValue(stem: string, of: string, type: string, value: string): Definitions {
  return {
    [`${stem}Type`]: term(`The scheme within which the identifier of ${of} is unique.`, type, {
      suggestions: IDENTIFIER_TYPES,
    }),
    [`${stem}Value`]: text(`The identifier of ${of}, exactly as its scheme spells it.`, value),
  };
}

/** An identifier container together with its type and value. */
export function identifier(
  name: string,
  sample: { of: string; type: string; value: string },
  container: UnitDefinition,
): Definitions {
  return {
    [name]: { children: `${name}Type ${name}Value`, ...container },
    ...typeAndValue(name, sample.of, sample.type, sample.value),
  };
}
