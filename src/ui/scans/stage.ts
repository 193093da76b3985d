import OpenSeadragon from 'openseadragon';
import type { Rendition } from './tasks.ts';
import { tilesOf, type Sharpen } from './tiles.ts';

/** The surface on which a page is zoomed, moved and turned. */
export class Stage {
  readonly #viewer: OpenSeadragon.Viewer;
  readonly #isInstant = matchMedia('(prefers-reduced-motion: reduce)').matches;
  /** Until someone zooms or drags, the page keeps fitting its space. */
  #isFitted = true;

  constructor(element: HTMLElement) {
    this.#viewer = OpenSeadragon({
      element,
      drawer: 'canvas',
      showNavigationControl: false,
      keyboardNavEnabled: false,
      tabIndex: -1,
      animationTime: this.#isInstant ? 0 : 0.25,
      immediateRender: true,
      maxTilesPerFrame: 8,
      maxImageCacheCount: 40,
      maxZoomPixelRatio: 4 * devicePixelRatio,
      minZoomImageRatio: 0.5,
      zoomPerScroll: 1.3,
      gestureSettingsMouse: { clickToZoom: false, dblClickToZoom: true },
      // The pool has its own limit.
      timeout: 600_000,
    });
    for (const gesture of ['canvas-scroll', 'canvas-drag', 'canvas-pinch', 'canvas-double-click'] as const)
      this.#viewer.addHandler(gesture, () => (this.#isFitted = false));
    this.#viewer.addHandler('after-resize', () => {
      // OpenSeadragon sets its own zoom just after this event.
      if (this.#isFitted) queueMicrotask(() => this.fit(true));
    });
  }

  /** Shows the page, fitted, until the signal aborts. */
  show(preview: Rendition, sharpen: Sharpen, signal: AbortSignal, onPainted: () => void): void {
    const viewer = this.#viewer;
    const tileSource = tilesOf(preview, sharpen);
    const onDrawn = () => {
      const image = viewer.world.getItemAt(0) as OpenSeadragon.TiledImage | undefined;
      if (image?.source !== tileSource || !image.getFullyLoaded()) return;
      viewer.removeHandler('update-viewport', onDrawn);
      onPainted();
    };
    viewer.addHandler('update-viewport', onDrawn);
    viewer.addTiledImage({
      tileSource,
      success: () => (signal.aborted ? this.#remove(tileSource) : this.fit(true)),
    });
    signal.addEventListener('abort', () => {
      viewer.removeHandler('update-viewport', onDrawn);
      this.#remove(tileSource);
    });
  }

  #remove(source: OpenSeadragon.TileSource): void {
    const { world } = this.#viewer;
    for (let index = world.getItemCount() - 1; index >= 0; index--)
      if (world.getItemAt(index).source === source) world.removeItem(world.getItemAt(index));
  }

  zoom(factor: number): void {
    this.#isFitted = false;
    this.#viewer.viewport.zoomBy(factor, undefined, this.#isInstant).applyConstraints(this.#isInstant);
  }

  /** Moves the view by shares of its width and height. */
  pan(across: number, down: number): void {
    const { viewport } = this.#viewer;
    const { x, y } = viewport.getContainerSize();
    const step = viewport.deltaPointsFromPixels(new OpenSeadragon.Point(across * x, down * y));
    viewport.panBy(step, this.#isInstant).applyConstraints(this.#isInstant);
  }

  fit(atOnce = this.#isInstant): void {
    this.#isFitted = true;
    this.#viewer.viewport.goHome(atOnce);
  }

  rotateTo(degrees: number): void {
    this.#viewer.viewport.setRotation(degrees, true);
    if (this.#isFitted) this.fit(true);
  }

  destroy(): void {
    this.#viewer.destroy();
  }
}
