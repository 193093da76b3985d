import { useNavigate } from '@tanstack/react-router';
import { useCallback, useEffect, useEffectEvent, useState } from 'react';
import { identifierOf, type Entity } from '#record/entity.ts';
import { sameIdentity } from '#record/links.ts';
import { entityWithKey, type PremisRecord } from '#record/record.ts';
import type { FocusRequest } from '#ui/form/host.ts';

export type Select = (key: number, focus?: FocusRequest) => void;

function keyAt({ entities }: PremisRecord, position: number | undefined): number | undefined {
  const entity =
    entities[(position ?? 0) - 1] ??
    entities.find(({ facts }) => facts.kind === 'object') ??
    entities.find(({ facts }) => facts.kind) ??
    entities[0];
  return entity && (entity.twinOf ?? entity.key);
}

/** A change of version, or a fix to the whole record, reads it afresh and so gives its entities other keys. */
function keyAfterReading(before: PremisRecord, after: PremisRecord, key: number | undefined) {
  const shown = entityWithKey(before, key ?? -1);
  const identifier = shown && identifierOf(shown.facts);
  const isShown = ({ facts, twinOf }: Entity) =>
    twinOf === undefined && facts.identifiers.some((own) => identifier && sameIdentity(own, identifier));
  const holder = entityWithKey(after, key ?? -1);
  return holder && isShown(holder) ? key : (after.entities.find(isShown)?.key ?? key);
}

/**
 * The entity on show. It is held by key, which survives edits, and mirrored in the address by position,
 * which survives a reload.
 */
export function useSelection(record: PremisRecord, id: string, position: number | undefined) {
  const navigate = useNavigate();
  const [chosen, setChosen] = useState<{ key: number | undefined; focus?: FocusRequest | undefined }>({
    key: keyAt(record, position),
  });
  const [seen, setSeen] = useState(record);
  if (seen !== record) {
    setSeen(record);
    const key = seen.frame === record.frame ? chosen.key : keyAfterReading(seen, record, chosen.key);
    if (key !== chosen.key) setChosen({ key });
  }
  const entity: Entity | undefined =
    entityWithKey(record, chosen.key ?? -1) ?? entityWithKey(record, keyAt(record, undefined) ?? -1);
  const actual = entity && record.entities.indexOf(entity) + 1;

  useEffect(() => {
    void navigate({
      to: '/records/$id',
      params: { id },
      search: { entity: actual },
      replace: true,
      ignoreBlocker: true,
    });
  }, [navigate, id, actual]);
  const follow = useEffectEvent(() => {
    const asked = Number(/entity=(\d+)/.exec(location.hash)?.[1]);
    if (asked && asked !== actual && location.hash.includes(id)) setChosen({ key: keyAt(record, asked) });
  });
  // Only an address typed or pasted by the user raises this event; the router's own changes do not.
  useEffect(() => {
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  const select: Select = useCallback((key, focus) => setChosen({ key, focus }), []);
  const requestFocus = useCallback((focus: FocusRequest) => setChosen((now) => ({ ...now, focus })), []);
  return { entity, focus: chosen.focus, select, requestFocus };
}
