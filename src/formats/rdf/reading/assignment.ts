import type { Node } from './graph.ts';

const BARE = ['rdf:type', 'dct:date', 'prov:generated'];

/** The date of a policy is written as an event that says nothing else, and is not an event of the record. */
export function isMereAssignment(node: Node): boolean {
  return (
    node.iri === undefined &&
    node.arcs.length === BARE.length &&
    node.isA('evType:poa') &&
    BARE.every((predicate) => node.arcsBy(predicate).length === 1)
  );
}
