import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { RouterProvider } from '@tanstack/react-router';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { messageOf } from '#record/read-error.ts';
import { openBrowserAdapter } from '#storage/browser/adapter.ts';
import { Notice } from '#ui/controls/notice.tsx';
import { STORED, StoreContext } from '#ui/store/context.ts';
import { recoverUnsaved } from '#ui/store/unsaved.ts';
import '#ui/theme.css';
import { warmUp } from '#ui/work/run.ts';
import { Failure } from './failure.tsx';
import { router } from './router.tsx';

async function start(): Promise<React.ReactNode> {
  warmUp();
  const store = await openBrowserAdapter();
  const unrecovered = await recoverUnsaved(store).then(() => undefined, messageOf);
  // The store is local, so it answers offline too, and it says itself when something changes.
  const client = new QueryClient({
    defaultOptions: { queries: { networkMode: 'always', staleTime: Infinity, retry: false } },
  });
  store.watch(() => void client.invalidateQueries({ queryKey: [STORED] }));
  return (
    <QueryClientProvider client={client}>
      <StoreContext value={store}>
        {unrecovered && (
          <Notice tone="error">
            Your last changes before closing are not yet in the store. {unrecovered} They are tried again at
            each start.
          </Notice>
        )}
        <RouterProvider router={router} />
      </StoreContext>
    </QueryClientProvider>
  );
}

const app = await start().catch((error: unknown) => (
  <Failure
    title="This browser’s storage cannot be opened"
    detail={`${messageOf(error)} Allow this site to store data, and leave private browsing.`}
  />
));
createRoot(document.body.appendChild(document.createElement('div'))).render(<StrictMode>{app}</StrictMode>);
