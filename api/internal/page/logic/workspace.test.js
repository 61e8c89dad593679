import assert from "node:assert/strict";
import { test } from "node:test";
import { Session } from "../static/state/workspace.js";
import { browser, random } from "./memory.js";

const initial = { list: [], sent: false };
const partOf = (openTab, scope = "new") => new Session(openTab(), { id: "" }).part(scope, "orders", initial);

test("changes, undo and redo give the same after a reload and in another tab", () => {
  for (let seed = 0; seed < 200; seed++) {
    const [next, openTab] = [random(seed), browser()];
    const other = partOf(openTab);
    let [part, past, position] = [partOf(openTab), [[]], 0];
    for (let step = 0; step < 30; step++) {
      const action = next(5);
      if (action < 2) {
        part.change(`added ${step}`, ({ list }) => list.push(step));
        past = [...past.slice(0, position + 1), [...past[position++], step]];
      }
      if (action === 2) [position] = [Math.max(0, position - 1), part.undo()];
      if (action === 3) [position] = [Math.min(past.length - 1, position + 1), part.redo()];
      if (action === 4) part = partOf(openTab);
      assert.deepEqual([part.value.list, other.value.list], [past[position], past[position]], `seed ${seed}`);
    }
  }
});

test("typing is undone as one change, and a recorded fact not at all", () => {
  const part = partOf(browser());
  for (const text of ["1", "12", "125"]) part.change("typed", (value) => { value.list = [text]; }, { group: "field" });
  part.change("nothing", () => {});
  part.record((value) => { value.sent = true; });
  assert.equal(part.undoLabel, "typed");
  part.undo();
  assert.deepEqual([part.value, part.undoLabel, part.redoLabel], [{ list: [], sent: true }, "", "typed"]);
});

test("a copy and a removal reach the parts that are open, and no other workspace", () => {
  const session = new Session(browser()(), { id: "" });
  const [draft, job, plan] = ["new", "jobs/1", "plans/1"].map((scope) => session.part(scope, "orders", initial));
  draft.change("added", ({ list }) => list.push(1));
  plan.change("added", ({ list }) => list.push(2));
  session.copy("new", "jobs/1");
  session.remove("new");
  assert.deepEqual([draft.value.list, job.value.list, plan.value.list, session.scopesWith("orders").sort()], [[], [1], [2], ["jobs/1", "plans/1"]]);
});

test("an old file stays for as long as undo can bring it back", (t) => {
  const openTab = browser();
  const session = new Session(openTab(), { id: "" });
  const [used, unused] = ["a.csv", "b.csv"].map((name) => session.keepFile({ name }));
  const part = session.part("new", "orders", initial);
  part.change("dropped", ({ list }) => list.push(used));
  part.change("removed", ({ list }) => list.pop());
  const later = Date.now() + 25 * 3600 * 1000;
  t.mock.method(Date, "now", () => later);
  const again = new Session(openTab(), { id: "" });
  assert.deepEqual([again.file(used), again.file(unused)], [{ name: "a.csv" }, undefined]);
});
