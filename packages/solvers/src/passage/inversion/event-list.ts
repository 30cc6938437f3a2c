/** Times that differ by less than this share are one time, so that 0.1 + 0.2 is not later than 0.3. */
const SAME_TIME = 1e-12;

export const isBefore = (one: number, other: number): boolean => one < other * (1 - SAME_TIME);

/** A time that is before this one, with no other time between them. */
export const justBefore = (time: number): number => time * (1 - 2 * SAME_TIME);

/** The sum, rounded so that many decimal delays in a row do not drift. */
export const after = (time: number, delay: number): number => Number((time + delay).toPrecision(15));

/** The number of items, which ascend in time, that are not later than `time`. */
export function countUpTo(items: readonly { readonly at: number }[], time: number): number {
  let [first, beyond] = [0, items.length];
  while (first < beyond) {
    const middle = (first + beyond) >> 1;
    if (isBefore(time, items[middle].at)) beyond = middle;
    else first = middle + 1;
  }
  return first;
}

/** The event list of a discrete-event system: what is due at future times, in ascending order. */
export class EventList<Content> {
  readonly items: { readonly at: number; readonly content: Content }[] = [];

  constructor(private readonly empty: () => Content) {}

  at(time: number): Content {
    const position = countUpTo(this.items, time);
    if (position > 0 && !isBefore(this.items[position - 1].at, time)) return this.items[position - 1].content;
    const content = this.empty();
    this.items.splice(position, 0, { at: time, content });
    return content;
  }

  isDue(time: number): boolean {
    return this.items.length > 0 && !isBefore(time, this.items[0].at);
  }
}
