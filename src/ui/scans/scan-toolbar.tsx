import { ChevronLeft, ChevronRight, Maximize, RotateCcw, RotateCw, ZoomIn, ZoomOut } from 'lucide-react';
import { memo } from 'react';
import { IconButton } from '#ui/controls/button.tsx';

export interface ScanViewHandle {
  zoom(factor: number): void;
  fit(): void;
  /** Clockwise, from how it stands. The turn is kept for the following scans. */
  rotate(degrees: number): void;
  /** Moves through the pages of a file that has several. */
  turn(by: number): void;
  /** Moves the view right and down, by shares of its width and height. */
  pan(across: number, down: number): void;
}

const ZOOM_STEP = 1.5;

interface Props {
  readonly view: ScanViewHandle;
  readonly page: number;
  readonly pages: number;
}

/** Plain buttons: an ARIA toolbar would take the arrow keys. */
export const ScanToolbar = memo(function ScanToolbar({ view, page, pages }: Props) {
  return (
    <div className="popover pointer-events-auto flex flex-wrap items-center justify-center p-0.5">
      <IconButton icon={ZoomIn} label="Zoom in" onPress={() => view.zoom(ZOOM_STEP)} />
      <IconButton icon={ZoomOut} label="Zoom out" onPress={() => view.zoom(1 / ZOOM_STEP)} />
      <IconButton icon={Maximize} label="Fit to view" onPress={() => view.fit()} />
      <IconButton icon={RotateCcw} label="Rotate left" onPress={() => view.rotate(-90)} />
      <IconButton icon={RotateCw} label="Rotate right" onPress={() => view.rotate(90)} />
      {pages > 1 && (
        <div className="ml-0.5 flex items-center border-l border-line pl-0.5">
          <IconButton
            icon={ChevronLeft}
            label="Previous page in this file"
            isDisabled={page === 0}
            onPress={() => view.turn(-1)}
          />
          <output className="px-1 whitespace-nowrap tabular-nums">
            Page {page + 1} of {pages}
          </output>
          <IconButton
            icon={ChevronRight}
            label="Next page in this file"
            isDisabled={page === pages - 1}
            onPress={() => view.turn(1)}
          />
        </div>
      )}
    </div>
  );
});
