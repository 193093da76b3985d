import { Server } from 'lucide-react';
import { lazy } from 'react';
import { TEAM_MARK } from '#storage/team/mark.ts';
import type { StoreKind } from './kind.ts';

const isServed = () => document.querySelector(`meta[name="${TEAM_MARK}"]`) !== null;

export const teamKind: StoreKind = {
  id: 'team',
  label: 'A team server',
  icon: Server,
  description: 'One collection in a database, which colleagues sign in to and work on together.',
  place: () => 'on the team server',
  others: 'Someone',
  obstacle: () =>
    isServed()
      ? 'A server has one collection, and this one’s is listed already.'
      : 'Start one with “premis-editor serve --database FOLDER”, and open the address that it prints.',
  provided: () =>
    isServed() ? { id: 'team', name: 'Team collection', kind: 'team', location: location.host } : undefined,
  open: async () => (await import('#ui/account/server.ts')).openTeamStore(),
  Gate: lazy(() => import('#ui/account/team-gate.tsx')),
};
