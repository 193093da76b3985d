import { test as base } from './app.ts';
import { PASSWORD, recordText, scriptOn, Team, type TeamServer } from './team.ts';

/** A test whose page is served by a team server of its own. */
export const teamTest = base.extend<{ team: Team; server: TeamServer; script: ReturnType<typeof scriptOn> }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  team: async ({}, provide) => {
    const team = await Team.create();
    await provide(team).finally(() => team.remove());
  },
  server: async ({ team }, provide) => provide(await team.serve()),
  baseURL: ({ server }, provide) => provide(server.address),
  /** An admin's, with one record stored. */
  script: async ({ team, server }, provide) => {
    const script = scriptOn(server, team.addToken('script', 'admin'));
    await script.put('harbour', recordText('page_1.tif', 100));
    await provide(script);
  },
});

export const addUser = (script: ReturnType<typeof scriptOn>, name: string, role: string) =>
  script.send('POST', 'users', JSON.stringify({ name, role, password: PASSWORD }));
