/** The keys of PREMIS JSON that are not unit names. docs/formats.md describes each. */
export const KEYS = {
  version: 'premisJsonVersion',
  text: '#text',
  xml: '#xml',
  prefix: '#prefix',
  layout: '#layout',
  premisVersion: '#premisVersion',
} as const;

export const FORMAT_VERSION = 1;
