import { useEffect, useEffectEvent, useLayoutEffect, useState } from 'react';
import { messageOf } from '#record/read-error.ts';
import { onDemand } from '#scans/decoding/assets.ts';
import type { Stage } from './stage.ts';
import type { Rendition } from './tasks.ts';

const loadStage = onDemand(() => import('./stage.ts'));

/** Sets up a stage in the element, loading OpenSeadragon when the first is needed. */
export function useStage(element: React.RefObject<HTMLElement | null>): { stage?: Stage; fault?: string } {
  const [state, setState] = useState<{ stage?: Stage; fault?: string }>({});
  useEffect(() => {
    let isWanted = true;
    let stage: Stage | undefined;
    loadStage().then(
      ({ Stage }) => {
        if (!isWanted || !element.current) return;
        stage = new Stage(element.current);
        setState({ stage });
      },
      (error: unknown) => setState({ fault: messageOf(error) }),
    );
    return () => {
      isWanted = false;
      stage?.destroy();
    };
  }, [element]);
  return state;
}

/** Keeps the preview on the stage. Tells whether it is drawn yet, and why a closer look failed if it did. */
export function usePainting(
  stage: Stage | undefined,
  preview: Rendition | undefined,
  claimSharper: (edge: number, signal: AbortSignal) => Promise<Rendition>,
): { isPainted: boolean; zoomFault: string | undefined } {
  const [painted, setPainted] = useState<{ preview: Rendition; zoomFault?: string }>();
  const show = useEffectEvent((signal: AbortSignal) => {
    if (!stage || !preview) return;
    const sharpen = (edge: number) =>
      claimSharper(edge, signal).catch((error: unknown) => {
        if (!signal.aborted) setPainted({ preview, zoomFault: messageOf(error) });
        throw error;
      });
    stage.show(preview, sharpen, signal, () => setPainted({ preview }));
  });
  useLayoutEffect(() => {
    const showing = new AbortController();
    show(showing.signal);
    return () => {
      showing.abort();
      setPainted(undefined);
    };
  }, [stage, preview]);
  const isPainted = painted !== undefined && painted.preview === preview;
  return { isPainted, zoomFault: isPainted ? painted.zoomFault : undefined };
}
