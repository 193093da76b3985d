import { Suspense } from 'react';
import type { GateProps } from './kind.ts';
import { kindOf } from './kinds.ts';

/** Whatever the collection's kind of store shows to get access to it. */
export function Gate({ collection, onOpen }: GateProps) {
  const kind = kindOf(collection);
  return <Suspense>{kind.Gate && <kind.Gate collection={collection} onOpen={onOpen} />}</Suspense>;
}
