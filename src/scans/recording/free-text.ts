import { FOREIGN_XML, type Draft } from '#record/draft.ts';
import { escapeAttribute } from '#record/xml/characters.ts';

const NAMESPACE = 'urn:premis-editor:scans:1';

/** Version 1 has units that take any XML but no text of their own, so the text gets an element. */
export function wrappedText(name: string, text: string): Draft {
  const escaped = escapeAttribute(text).replaceAll('>', '&gt;');
  return { [FOREIGN_XML]: `<${name} xmlns="${NAMESPACE}">${escaped}</${name}>` };
}
