import { useCallback, useLayoutEffect, useRef } from 'react';

/** One function for the component's life that calls the latest handler, so that a memoised child can be left alone. */
export function useStable<Args extends unknown[], Result>(
  handler: (...args: Args) => Result,
): (...args: Args) => Result {
  const latest = useRef(handler);
  useLayoutEffect(() => {
    latest.current = handler;
  });
  return useCallback((...args) => latest.current(...args), []);
}
