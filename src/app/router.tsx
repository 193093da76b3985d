import {
  createHashHistory,
  createRootRoute,
  createRoute,
  createRouter,
  lazyRouteComponent,
} from '@tanstack/react-router';
import { messageOf } from '#record/read-error.ts';
import { gridAddressIn } from '#ui/store/grid-address.ts';
import { Failure } from './failure.tsx';
import { HomePage } from './home-page.tsx';
import { focusNewScreen } from './route-focus.ts';

const root = createRootRoute();
const getParentRoute = () => root;

const routeTree = root.addChildren([
  createRoute({ getParentRoute, path: '/', component: HomePage }),
  createRoute({
    getParentRoute,
    path: '/records/$id',
    validateSearch: ({ entity }): { entity?: number | undefined } => ({
      entity: typeof entity === 'number' ? entity : undefined,
    }),
    component: lazyRouteComponent(() => import('./editor-page.tsx'), 'EditorPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/records/$id/source',
    component: lazyRouteComponent(() => import('./source-page.tsx'), 'SourcePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/grid/$kind',
    validateSearch: gridAddressIn,
    component: lazyRouteComponent(() => import('./grid-page.tsx'), 'GridPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/overview',
    component: lazyRouteComponent(() => import('#features/overview/overview-screen.tsx'), 'OverviewScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/records/$id/history',
    component: lazyRouteComponent(() => import('#features/history/history-screen.tsx'), 'HistoryScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/deleted',
    component: lazyRouteComponent(() => import('#features/history/deleted-screen.tsx'), 'DeletedScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/collections',
    component: lazyRouteComponent(() => import('#features/stores/stores-screen.tsx'), 'StoresScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/account',
    component: lazyRouteComponent(() => import('#features/account/account-screen.tsx'), 'AccountScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/profiles',
    component: lazyRouteComponent(() => import('#features/profiles/profiles-screen.tsx'), 'ProfilesScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/profiles/$id',
    component: lazyRouteComponent(() => import('#features/profiles/profile-screen.tsx'), 'ProfileScreen'),
  }),
  createRoute({
    getParentRoute,
    path: '/registers',
    component: lazyRouteComponent(() => import('./registers-page.tsx'), 'RegistersPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/registers/$key',
    validateSearch: ({
      page,
      view,
      show,
    }): { page?: number | undefined; view?: unknown; show?: unknown } => ({
      page: typeof page === 'number' ? page : undefined,
      view,
      show,
    }),
    component: lazyRouteComponent(() => import('./review-page.tsx'), 'ReviewPage'),
  }),
]);

export const router = createRouter({
  routeTree,
  // With the route after the #, the app works from any static host and folder.
  history: createHashHistory(),
  defaultNotFoundComponent: () => <Failure title="There is no such page" detail="Check the address." />,
  defaultErrorComponent: ({ error }) => (
    <Failure title="Something went wrong" detail={`${messageOf(error)} What was saved is safe.`} />
  ),
});

router.subscribe('onRendered', ({ fromLocation, pathChanged }) => {
  if (fromLocation && pathChanged) focusNewScreen();
});

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router;
  }
}
