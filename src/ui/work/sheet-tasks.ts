import type { selectedRows } from '#exports/selected-rows.ts';
import type * as Steps from '#formats/sheets/apply/collection.ts';

const steps = () => import('#formats/sheets/apply/collection.ts');

/** Their code is fetched when a sheet is first read. */
export const sheetTasks = {
  outlineSheet: async (...given: Parameters<typeof Steps.outlineOf>) => (await steps()).outlineOf(...given),
  matchSheet: async (...given: Parameters<typeof Steps.matchSheet>) => (await steps()).matchSheet(...given),
  trySheet: async (...given: Parameters<typeof Steps.tryRecords>) => (await steps()).tryRecords(...given),
  selectedRows: async (...given: Parameters<typeof selectedRows>) =>
    (await import('#exports/selected-rows.ts')).selectedRows(...given),
};
