import { isVersion, NAMESPACES, VERSIONS, XLINK, XSI } from '#dictionary/versions.ts';

const WELL_KNOWN = new Map([
  ['xsi', XSI],
  ['xlink', XLINK],
  ['xs', 'http://www.w3.org/2001/XMLSchema'],
  ['xsd', 'http://www.w3.org/2001/XMLSchema'],
  ['mets', 'http://www.loc.gov/METS/'],
  ['mods', 'http://www.loc.gov/mods/v3'],
  ['mix', 'http://www.loc.gov/mix/v20'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
  ['dcterms', 'http://purl.org/dc/terms/'],
  ['rdf', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'],
  ['fits', 'http://hul.harvard.edu/ois/xml/ns/fits/fits_output'],
]);

function premisNamespaceIn(text: string, prefix: string): string {
  const stated = new RegExp(`<${prefix}:\\w+\\s[^>]*?\\bversion\\s*=\\s*["']([^"']*)`).exec(text)?.[1];
  if (isVersion(stated)) return NAMESPACES[stated];
  const mentioned = VERSIONS.findLast((version) => text.includes(NAMESPACES[version]));
  if (mentioned) return NAMESPACES[mentioned];
  if (/:(objectCategory|permissionStatement)>/.test(text)) return NAMESPACES['1.1'];
  const hasOldNames = /:(relatedObjectIdentification|environment|linkingIntellectualEntityIdentifier)>/.test(
    text,
  );
  const hasBareDetail = text.includes(':eventDetail>') && !text.includes(':eventDetailInformation>');
  return NAMESPACES[hasOldNames || hasBareDetail ? '2.3' : '3.0'];
}

/** The namespace that a file surely means by a prefix that it forgot to declare. */
export function assumedNamespace(prefix: string, text: string): string | undefined {
  const lower = prefix.toLowerCase();
  return lower === 'premis' ? premisNamespaceIn(text, prefix) : WELL_KNOWN.get(lower);
}
