import { labelOf } from '#dictionary/unit.ts';
import { headerKey, partsOf, type Columns } from './columns.ts';
import { pathOf, stepsOf } from './paths.ts';

/** Repeats up to this one have columns of their own. Each later one has a row, or a register would need thousands of columns. */
const MOST_REPEATS = 10;

/** For a value in a late repeat: the name of the row that holds it, and the path of its column there. */
export function continuationOf(path: string, columns: Columns): { name: string; path: string } | undefined {
  if (!path.includes('[')) return undefined;
  const steps = stepsOf(path);
  const depth = steps.findLastIndex(({ position }) => position > MOST_REPEATS);
  // The first identifier's columns are taken, as they say whose row it is.
  if (depth < 0 || columns.at(path)?.trail.some((unit) => unit.identifies)) return undefined;
  const name = steps
    .slice(0, depth + 1)
    .map((step) => labelOf(step.name) + (step.position > 1 ? ` ${step.position}` : ''))
    .join(': ');
  return { name, path: pathOf(steps.map((step, at) => (at > depth ? step : { ...step, position: 1 }))) };
}

/** For a row of this name: gives the path that a column's stands for, or nothing if the row does not continue it. */
export function continuing(name: string): (path: string) => string | undefined {
  const parts = partsOf(name);
  return (path) => {
    const steps = stepsOf(path);
    if (!parts.every(({ key }, at) => steps[at]?.position === 1 && headerKey(steps[at].name) === key))
      return undefined;
    return pathOf(steps.map((step, at) => ({ ...step, position: parts[at]?.number ?? step.position })));
  };
}
