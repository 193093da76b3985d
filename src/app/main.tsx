import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { RouterProvider } from '@tanstack/react-router';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { messageOf } from '#record/read-error.ts';
import { findCurrentCollection } from '#ui/collections/current.ts';
import type { Collection } from '#ui/collections/kind.ts';
import { allCollections, kindOf } from '#ui/collections/kinds.ts';
import { Progress } from '#ui/controls/progress.tsx';
import { KeysHelp } from '#ui/keys/keys-help.tsx';
import { STORED, StoreContext } from '#ui/store/context.ts';
import { StoreAlerts } from '#ui/store/alerts.tsx';
import { countUnsaved } from '#ui/store/unsaved.ts';
import '#ui/theme.css';
import { Failure } from './failure.tsx';
import { router } from './router.tsx';
import { Updates } from './updates.tsx';

async function appOn(collection: Collection): Promise<React.ReactNode> {
  let isOpen = false;
  const onProgress = (fraction: number) =>
    isOpen ||
    show(
      <main className="m-auto flex h-dvh w-96 items-center">
        <Progress label={`Reading the files of “${collection.name}”`} fraction={fraction} />
      </main>,
    );
  const [store, unsaved] = await Promise.all([
    kindOf(collection).open(collection, { isCurrent: true, onProgress }),
    countUnsaved(collection),
  ]).finally(() => (isOpen = true));
  // Before any screen reads a record, so that it finds the last keystrokes there.
  const waiting = unsaved > 0 ? await (await import('#ui/store/recover.ts')).recoverAll(store) : [];
  // A store may answer offline too, and it says itself when something changes.
  const client = new QueryClient({
    defaultOptions: { queries: { networkMode: 'always', staleTime: Infinity, retry: false } },
  });
  store.watch(() => void client.invalidateQueries({ queryKey: [STORED] }));
  return (
    <QueryClientProvider client={client}>
      <StoreContext value={store}>
        <RouterProvider router={router} />
        <StoreAlerts waiting={waiting} />
        <KeysHelp />
        <Updates />
      </StoreContext>
    </QueryClientProvider>
  );
}

const root = createRoot(document.body.appendChild(document.createElement('div')));
const show = (screen: React.ReactNode) => root.render(<StrictMode>{screen}</StrictMode>);

async function open(collection: Collection): Promise<void> {
  try {
    show(await appOn(collection));
  } catch (error) {
    const { ClosedCollection } = await import('./closed-collection.tsx');
    const others = (await allCollections()).all.filter(({ id }) => id !== collection.id);
    show(<ClosedCollection {...{ collection, error, others }} onOpen={() => void open(collection)} />);
  }
}

// Not awaited: a lazy screen imports from this module, and would wait for it in turn.
findCurrentCollection()
  .then(open)
  .catch((error: unknown) =>
    show(
      <Failure
        title="This browser’s storage cannot be opened"
        detail={`${messageOf(error)} Allow this site to store data, and leave private browsing.`}
      />,
    ),
  );
