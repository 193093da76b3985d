import { lazy, Suspense, useEffect, useState } from 'react';
import type { Waiting } from './recover.ts';
import { accessChanged, workLeft } from './signals.ts';

const AlertCards = lazy(() => import('./alert-cards.tsx'));

/** Over every screen: work that waits to be saved, and a store that wants permission again. */
export function StoreAlerts({ waiting }: { waiting: readonly Waiting[] }) {
  const [timesLeft, setTimesLeft] = useState(0);
  const [isLocked, setLocked] = useState(false);
  useEffect(() => workLeft.listen(() => setTimesLeft((times) => times + 1)), []);
  useEffect(() => accessChanged.listen((access) => setLocked(access === 'lost')), []);
  return (
    (waiting.length > 0 || timesLeft > 0 || isLocked) && (
      <Suspense>
        <AlertCards first={waiting} timesLeft={timesLeft} isLocked={isLocked} />
      </Suspense>
    )
  );
}
