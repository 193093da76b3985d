import type { Exporter } from '#formats/exporter.ts';
import { baseOf, DEFAULT_BASE } from './iri.ts';
import { prefixesUnder } from './names.ts';
import { jsonLd, rdfXml, turtle, type Syntax } from './writing/syntaxes.ts';
import { writeRecord } from './writing/write.ts';

/** Past this many local terms, some are declared twice, which changes nothing in the graph and keeps memory flat. */
const REMEMBERED_DECLARATIONS = 20_000;

/** No syntax writes this character as it is. */
const SEPARATOR = '\u0001';

const baseIn = (settings: Readonly<Record<string, string>>) => baseOf(settings.base ?? DEFAULT_BASE);

/** A record's piece is its subjects, and then the declarations of the local terms that they use. */
function exporterOf(syntax: Syntax): Exporter {
  let last = { base: DEFAULT_BASE, prefixes: prefixesUnder(DEFAULT_BASE) };
  return {
    piece(record, { settings, index, tell }) {
      const base = baseIn(settings);
      if (last.base !== base) last = { base, prefixes: prefixesUnder(base) };
      const options = { base, index, holdsControls: syntax.holdsControls };
      const written = writeRecord(record, options, (resource) => syntax.write(resource, last.prefixes));
      for (const note of written.notes) tell(note);
      return [written.subjects.join(syntax.between), written.declarations.join(SEPARATOR)];
    },

    async *join(read, { settings }) {
      yield syntax.start(prefixesUnder(baseIn(settings)));
      let between = '';
      for await (const subjects of read(0)) {
        yield between + subjects;
        between = syntax.between;
      }
      const declared = new Set<string>();
      for await (const declarations of read(1)) {
        for (const declaration of declarations.split(SEPARATOR)) {
          if (declared.has(declaration)) continue;
          if (declared.size >= REMEMBERED_DECLARATIONS) declared.clear();
          declared.add(declaration);
          yield between + declaration;
        }
      }
      yield syntax.end;
    },
  };
}

export const turtleExporter = exporterOf(turtle);
export const jsonLdExporter = exporterOf(jsonLd);
export const rdfXmlExporter = exporterOf(rdfXml);
