import { treeOf, type Entity } from '#record/entity.ts';
import { partsOfReference } from '#record/facts.ts';
import { IdentityIndex } from '#record/links.ts';
import { childrenNamed, valueAt, type Element } from '#record/xml/tree.ts';
import type { Page } from '#scans/registers/page.ts';
import type { Holdings } from './holdings.ts';

export interface Statement {
  readonly element: Element;
  readonly identifier: string;
  /** Whether anything says which objects it is about. */
  readonly isLinked: boolean;
  /** The files that it applies to, itself or through their register. */
  readonly pages: readonly Page[];
}

function identitiesIn(statement: Element, name: string) {
  return childrenNamed(statement, name)
    .map(partsOfReference)
    .map(({ type, value }) => ({ type: valueAt(type), value: valueAt(value) }));
}

/** A rights entity may hold several statements, each about other objects. */
export function statementsIn(holdings: Holdings): Statement[] {
  const claimants = new IdentityIndex<Entity>();
  for (const object of holdings.ofKind('object'))
    for (const link of object.facts.links) if (link.kind === 'rights') claimants.add(link, object);
  return holdings.ofKind('rights').flatMap((rights) => {
    const tree = treeOf(rights);
    return (tree.local === 'rights' ? childrenNamed(tree, 'rightsStatement') : [tree]).map((element) => {
      const own = identitiesIn(element, 'rightsStatementIdentifier');
      const links = identitiesIn(element, 'linkingObjectIdentifier');
      const objects = own.flatMap((identity) => claimants.findAll({ ...identity, kind: 'rights' }));
      const pages = [
        ...links.flatMap((link) => holdings.pagesNamed(link)),
        ...objects.flatMap((object) => holdings.pagesOf(object)),
      ];
      return {
        element,
        identifier: own[0]?.value ?? '',
        isLinked: links.length + objects.length > 0,
        pages: [...new Set(pages)],
      };
    });
  });
}
