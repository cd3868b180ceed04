// The queue's items, in order. One that is being saved is out of the queue unless it is refused.

import { get } from "../api.js";
import { ownQuestion, takerOf } from "../status.js";

export const keyOf = (item) => JSON.stringify([item.seat, item.target]);

function compare(first, second) {
  return first.order.map((place, index) => place - second.order[index]).find(Boolean) ?? 0;
}

export class Items {
  #all = [];
  #revision = 0;
  saving = new Set();

  async load() {
    const { revision, items } = await get("queue");
    if (revision >= this.#revision) this.#keep(revision, items);
  }

  takeIn({ revision, seat, items }) {
    if (revision >= this.#revision)
      this.#keep(revision, [...this.#all.filter((item) => item.seat !== seat), ...items]);
  }

  #keep(revision, items) {
    this.#revision = revision;
    this.#all = items.sort(compare);
  }

  /** A marker who has taken a question sees it alone, and nobody sees a question that another has taken. */
  get open() {
    const own = ownQuestion();
    const isMine = ({ question }) => (own ? question === own : !takerOf(question));
    return this.#all.filter((item) => isMine(item) && !this.saving.has(keyOf(item)));
  }

  get hidden() {
    return (
      this.#all.length - this.#all.filter((item) => this.saving.has(keyOf(item))).length - this.open.length
    );
  }

  find(seat, target) {
    const has = (item) => (item.fields ?? [item]).some((field) => field.target === target);
    return this.#all.find((item) => item.seat === seat && has(item));
  }

  /** The open items from just after this one, round to itself. */
  after(item) {
    const { open } = this;
    const start = item
      ? Math.max(
          open.findIndex((other) => compare(other, item) > 0),
          0,
        )
      : 0;
    return [...open.slice(start), ...open.slice(0, start)];
  }

  before(item) {
    const { open } = this;
    return open.findLast((other) => compare(other, item) < 0) ?? open.at(-1);
  }
}
