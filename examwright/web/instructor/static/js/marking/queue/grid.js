// The doubtful readings of one box, many at a glance: accepted together, and corrected singly.

import { button, fill, h, rendered, setProblem } from "../../core/dom.js";
import { draftsIn } from "../../core/kept.js";
import { bind } from "../../core/keys.js";
import { t } from "../../core/page.js";
import { address } from "../../core/router.js";
import { decision, submit } from "../decisions.js";
import { hold, present } from "../gate.js";
import { finished, isSameState, nameOf } from "../marks.js";
import { cropOf, picturesIn } from "../pictures.js";
import { readingAct, readingField } from "./box.js";
import { Items } from "./items.js";

const AT_ONCE = 12;

export async function openGrid({ box }) {
  const items = await new Items().load();
  const [left, grid] = [h("span.left"), h(".grid")];
  const accept = button("", acceptAll, "primary");
  const heading = [h("h2", box), rendered("span.label", items.croppedOf(box)[0]?.label_html ?? "")];
  const back = () => h("a", { href: address("queue") }, t("one_at_a_time"));
  const element = h(
    "section.queue",
    { oninput: count },
    h(".bar", heading, h("span.spacer"), back(), left, accept),
    grid,
  );
  let cells = [];
  let isSaving = false;

  // Only a crop that has been wholly on the screen is accepted with the others.
  const watcher = new IntersectionObserver(
    (entries) => {
      for (const { target, intersectionRatio } of entries)
        if (intersectionRatio > 0.9) target.classList.add("seen");
      count();
    },
    { threshold: 0.95 },
  );

  const actOf = ({ item, field }) => readingAct(item, field.value.trim());
  const standing = () => cells.filter(({ element: own }) => !own.inert);
  const acceptable = () => standing().filter((cell) => cell.element.matches(".seen") && actOf(cell));

  function count() {
    const { length } = acceptable();
    accept.textContent = t(length === 1 ? "accept_this" : "accept_these", { count: length });
    accept.disabled = !length;
    accept.hidden = left.hidden = !cells.length;
    left.textContent = t("left", { count: items.croppedOf(box).length });
  }

  function cellOf(item) {
    const field = readingField(item, t("reading_of", { whom: nameOf(item) }));
    const others =
      item.others.length > 0 && h("span.faint", t("or_else", { others: item.others.join("; ") }));
    const own = h(
      ".card.cell",
      cropOf({ ...item.pages[0], where: item.why }, box),
      h(".entry.field", field, h("span.unit", item.unit), others),
    );
    field.onfocus = () => field.select();
    watcher.observe(own);
    return { item, field, element: own };
  }

  function showNext() {
    watcher.disconnect();
    cells = items.croppedOf(box).slice(0, AT_ONCE).map(cellOf);
    fill(grid, cells.length ? cells.map((cell) => cell.element) : finished(t("grid_done", { box }), back()));
    count();
    cells[0]?.field.focus();
    present(picturesIn(grid));
  }

  /** A cell that is settled keeps its place, so that nothing moves under the marker's eyes. */
  function settle(settled) {
    for (const cell of settled) cell.element.inert = true;
    if (!standing().length) return showNext();
    (
      standing().find((cell) => cells.indexOf(cell) > cells.indexOf(settled[0])) ?? standing()[0]
    ).field.focus();
    count();
    present(picturesIn(grid));
  }

  async function save(chosen, change) {
    if (isSaving) return;
    isSaving = true;
    const drafts = chosen.flatMap((cell) => draftsIn(cell.element));
    const fieldOf = (error) => chosen.find(({ item }) => item.seat === error.seat)?.field;
    const isDone = await submit(grid, { ...change, drafts }, { fieldOf });
    isSaving = false;
    if (isDone && element.isConnected) settle(chosen);
  }

  function acceptAll() {
    const chosen = acceptable();
    const acts = chosen.map((cell) => ({ ...actOf(cell), seat: cell.item.seat }));
    const what = t("readings_of", { box, count: acts.length });
    if (acts.length)
      save(chosen, { path: "decisions", body: { acts }, what, seats: acts.map(({ seat }) => seat) });
  }

  const focused = () => standing().find(({ element: own }) => own.contains(document.activeElement));

  function saveOne(cell, act) {
    if (act) save([cell], decision(cell.item, box, [act]));
    else setProblem(grid, t("type_or_blank"), cell.field);
  }

  function blank(cell) {
    saveOne(cell, { target: box, seen: cell.item.seen, verb: "write", text: "" });
  }

  async function refresh() {
    await items.load();
    if (isSaving) return;
    if (!cells.length) return showNext();
    const isAsShown = ({ item }) => isSameState(item.seen, items.find(item.seat, box)?.seen ?? "");
    const changed = standing().filter((cell) => !isAsShown(cell));
    if (!changed.length) return count();
    settle(changed);
    if (cells.length) hold(t("grid_changed"));
  }

  function start() {
    showNext();
    bind([
      { keys: ["Ctrl+Enter"], hint: t("accept_all_key"), run: acceptAll },
      {
        keys: ["Enter"],
        hint: t("save_one_key"),
        run: () => focused() && saveOne(focused(), actOf(focused())),
      },
      {
        keys: ["ArrowUp", "ArrowDown"],
        hint: t("crop_key"),
        run: (_, isDown) => standing()[standing().indexOf(focused()) + (isDown ? 1 : -1)]?.field.focus(),
      },
      { keys: ["Alt+B"], hint: t("blank"), run: () => focused() && blank(focused()) },
      { keys: [], shown: ["Alt+L"], hint: t("enlarge_key") },
    ]);
  }

  return { element, start, refresh };
}
