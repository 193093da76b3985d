import { remembered } from '#record/group.ts';

/** What many items of a list have in common, so that each distinct part is stored once. */
export class SharedParts {
  private readonly places = new Map<string, number>();

  placeOf(part: object): number {
    return remembered(this.places, JSON.stringify(part), () => this.places.size);
  }

  /** A JSON array, with each part at its place. */
  get text(): string {
    return `[${[...this.places.keys()].join()}]`;
  }
}
