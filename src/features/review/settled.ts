import type { Register } from '#scans/registers/page.ts';
import type { ReviewSession } from './review-session.ts';

/** The register once all that was done in the review is in the store. */
export async function settled(review: ReviewSession): Promise<Register> {
  await review.pending;
  const saved = await Promise.all(
    Array.from(review.records.sessions.values(), ({ autosave }) => autosave.flush()),
  );
  if (saved.includes(false))
    throw new Error('The review could not be saved, so the export would lack its latest changes.');
  return review.state.register;
}
