// The list in which the planner ticks the day's orders and types their amounts.

import { windowsOf } from "../base/depot.js";
import { html, isTypedIn, redraw } from "../base/dom.js";
import { matches, onlyMatch } from "../base/find.js";
import { agrees, button, checkbox, muted, row } from "../base/widgets.js";
import { facts, number, plural } from "../base/words.js";
import { tickedLines, typedAmount, unplaced } from "./entry.js";
import { madeUpOrders } from "./madeup.js";
import { askForOrder } from "./newcustomer.js";

/** @import {Order} from "../base/types.js" */
/** @import {DayEditor} from "./editor.js" */
/** @import {Entry, Line} from "./entry.js" */

/** A longer list is slow to draw and no use to read. The search finds the rest. */
const mostLines = 400;

/** @type {(entry: Entry, customer: string) => Line[]} */
const linesOf = ({ lines }, customer) => lines.filter(({ order }) => order.customer === customer);

/**
 * Returns one of a customer's lines, which is made if the customer has none yet.
 * @type {(entry: Entry, customer: string, index: number) => Line}
 */
const lineOf = (entry, customer, index) => linesOf(entry, customer)[index] ?? entry.lines[entry.lines.push({ order: { customer }, ticked: false }) - 1];

/** @type {(customer: string, index?: number) => string} */
const amountId = (customer, index = 0) => `amount:${index}:${encodeURIComponent(customer)}`;

export class OrderList {
  search = html("input", { id: "order-search", type: "search", class: "grow", placeholder: "Find a customer", "aria-label": "Find a customer", autocomplete: "off" });
  lines = html("ul", { id: "orders", class: "orders scrolls" });
  hint = html("small", { id: "order-hint", class: "muted", role: "status" });
  count = html("span", { id: "order-count", class: "muted grow" });
  makeUp = button("Make up a day, to try it", () => this.fillWithMadeUp(), { id: "make-up", class: "link" });

  /** @param {DayEditor} editor */
  constructor(editor) {
    this.editor = editor;
    this.depot = editor.work.depot;
    this.search.oninput = () => this.draw();
    // Typing a few letters, Enter, the amount and Enter again enters an order without the mouse.
    this.search.addEventListener("keydown", (event) => {
      if (event.key === "ArrowDown") this.lines.querySelectorAll("input")[1]?.focus();
      if (event.key === "Enter") this.goToMatch();
    });
    this.element = html("div", { class: "stack tight" }, [
      row([this.search, button("New customer", () => this.addNew(), { id: "new-customer" })]),
      this.lines, this.hint,
      row([this.count, button("Clear", () => this.clear(), { id: "clear-orders", class: "link" })]),
      this.makeUp,
    ]);
  }

  get newCustomers() { return [...new Set(this.editor.entry.lines.map(({ order }) => order.customer))].filter((id) => !this.depot.customers.has(id)); }
  get everyone() { return [...this.newCustomers.map((id) => ({ id })), ...this.depot.customers.values()]; }

  goToMatch() {
    const [match, count] = [onlyMatch(this.everyone, this.search.value), matches(this.everyone, this.search.value).length];
    if (match) document.getElementById(amountId(match.id))?.focus();
    else if (count > 1 && this.search.value.trim()) this.hint.textContent = `${count} customers match. Type more, or choose one with the Down arrow and Tab.`;
  }

  async clear() {
    const count = tickedLines(this.editor.entry).length;
    if (count && await agrees(`Clear ${plural(count, "order")}?`, "Undo brings them back.", "Clear them")) this.editor.change("Cleared the orders", (entry) => { entry.lines = []; });
  }

  fillWithMadeUp() {
    const lines = madeUpOrders(this.depot, this.editor.date).map((order) => ({ order, ticked: true }));
    this.editor.change("Made up a day", (entry) => { entry.lines = lines; });
  }

  async addNew() {
    const order = await askForOrder(this.depot, { customer: this.search.value.trim() }, this.newCustomers);
    if (!order) return;
    this.search.value = "";
    this.editor.change(`Added an order of ${this.depot.label(order.customer)}`, ({ lines }) => { lines.push({ order, ticked: true }); });
  }

  /**
   * @param {string} unknown a name that a sheet has
   * @param {string} customer whom it means
   */
  giveTo(unknown, customer) {
    this.editor.change(`Gave the order of “${unknown}” to ${this.depot.label(customer)}`, (entry) => {
      for (const line of linesOf(entry, unknown)) Object.assign(line, { order: { ...line.order, customer }, edited: true });
    });
  }

  /**
   * Asks for the place and the other details of an order.
   * @param {string} customer
   * @param {number} [index] among its lines. By default, it is the first with an address.
   */
  async edit(customer, index = Math.max(0, linesOf(this.editor.entry, customer).findIndex(({ order }) => order.address))) {
    const order = await askForOrder(this.depot, linesOf(this.editor.entry, customer)[index]?.order ?? { customer }, this.newCustomers, true);
    if (order) this.editor.change(`Changed the order of ${this.depot.label(order.customer)}`, (entry) => Object.assign(lineOf(entry, customer, index), { order, ticked: true, edited: true, mistyped: undefined }));
  }

  /**
   * Lists the best matches first. With nothing to find, it lists the new customers, then those who have ordered, and then the rest.
   * @param {string} [group] of the change that is to be shown
   */
  draw(group) {
    const { entry } = this.editor;
    const ordered = new Set(tickedLines(entry).map(({ order }) => order.customer));
    redraw(this.count, [plural(tickedLines(entry).length, "order")]);
    this.makeUp.hidden = ordered.size > 0;
    if (isTypedIn(this.lines, group)) return;
    this.hint.textContent = "";
    const found = matches(this.everyone, this.search.value).map(({ id }) => id);
    if (!this.search.value.trim()) found.sort((a, b) => Number(ordered.has(b)) - Number(ordered.has(a)));
    const lacking = unplaced(entry, this.depot);
    redraw(this.lines, [
      ...found.slice(0, mostLines).flatMap((id) => {
        const lines = linesOf(entry, id);
        return (lines.length ? lines : [{ order: { customer: id }, ticked: false }]).map((line, i) => this.line(line, i, lacking.includes(id)));
      }),
      found.length > mostLines && html("li", {}, [muted(`Search to find the other ${found.length - mostLines}.`)]),
      !found.length && html("li", {}, [muted("No customer has that name or number.")]),
    ]);
  }

  /**
   * Names an order by its customer, and by its own place and hours, which tell it from that customer's others.
   * @param {Order} order
   */
  label(order) {
    const [{ customer, location, address }, { depot }] = [order, this];
    return facts([depot.label(customer), location && location !== customer && depot.placeLabel(location), address, windowsOf(order).map(depot.span).join(", ")]);
  }

  /**
   * @param {Line} line
   * @param {number} index among its customer's lines
   * @param {boolean} lacksPlace
   */
  line({ order, ticked, mistyped }, index, lacksPlace) {
    const [{ customer }, label] = [order, this.label(order)];
    const known = this.depot.customers.get(customer);
    const tickId = `tick-${amountId(customer, index)}`;
    const tick = checkbox(label, ticked, (checked) => this.editor.change(`${checked ? "Ticked" : "Unticked"} ${label}`, (entry) =>
      Object.assign(lineOf(entry, customer, index), { ticked: checked, edited: true }), { group: tickId }), { id: tickId });
    tick.classList.add("grow");
    const amount = html("input", {
      id: amountId(customer, index), class: "amount", inputmode: "decimal", autocomplete: "off", "aria-label": `Amount for ${label}`, "aria-invalid": `${Boolean(mistyped)}`,
      value: mistyped ?? order.demand, placeholder: known?.demand === undefined ? "" : number(known.demand),
    });
    this.takeAmounts(amount, customer, index, () => { tick.querySelectorAll("input")[0].checked = true; });
    const details = (!known || order.address) && button(lacksPlace ? "Where is it?" : (known ? "Change" : "New"), () => this.edit(customer, index), { class: lacksPlace ? "link place" : "link" });
    return html("li", { class: "row" }, [tick, known && label !== customer && this.search.value.trim() && html("small", { class: "muted" }, [customer]), details, amount]);
  }

  /**
   * What is typed takes the place of the amount, since the field's text is selected when it gets the focus. With a plus, it is added. The hint says which.
   * @param {HTMLInputElement} input
   * @param {string} customer
   * @param {number} index
   * @param {() => void} tick
   */
  takeAmounts(input, customer, index, tick) {
    const [name, usual] = [this.depot.label(customer), Number((this.depot.customers.get(customer)?.demand ?? 0).toPrecision(3))];
    const current = () => linesOf(this.editor.entry, customer)[index];
    /** @type {number | undefined} the amount that was ordered when the field got the focus */
    let before;
    input.onfocus = () => {
      input.select();
      before = current()?.ticked ? current().order.demand ?? usual : undefined;
      this.hint.textContent = before === undefined ? "" : `${name} has ${number(before, 12)}. A number takes its place, and +2 adds 2.`;
    };
    input.oninput = () => {
      const text = input.value.trim();
      const amount = typedAmount(text, before ?? 0);
      const isWrong = Number.isNaN(amount);
      const words = `${name}: ${isWrong ? `“${text}” is not an amount` : number(amount ?? usual, 12)}${amount === undefined ? ", the usual amount" : ""}`;
      this.hint.textContent = before === undefined || isWrong ? words : `${words}, in place of ${number(before, 12)}`;
      input.setAttribute("aria-invalid", `${isWrong}`);
      tick();
      this.editor.change(this.hint.textContent, (entry) => {
        const line = lineOf(entry, customer, index);
        Object.assign(line, { ticked: true, edited: true, mistyped: isWrong ? text : undefined, order: isWrong ? line.order : { ...line.order, demand: amount } });
      }, { group: input.id });
    };
    input.onblur = () => {
      if (input.value.trim().startsWith("+") && !current()?.mistyped) input.value = `${current()?.order.demand ?? ""}`;
    };
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || current()?.mistyped) return;
      this.search.focus();
      this.search.select();
    });
  }
}
