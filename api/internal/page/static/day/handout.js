// Giving a day to the drivers: printed sheets, spreadsheets, and a link for each phone.

import { download } from "../base/api.js";
import { html } from "../base/dom.js";
import { banner, button, card, muted, row } from "../base/widgets.js";
import { moment, plural, routeTitle } from "../base/words.js";

/** @import {Alerts} from "../base/notices.js" */
/** @import {Day} from "../base/types.js" */

/**
 * @param {{route: string, url: string}} link
 * @param {number} index
 */
function linkLine({ route, url }, index) {
  const [title, address] = [routeTitle(route), location.origin + url];
  const text = html("input", { id: `link-${index}`, class: "grow", readonly: true, value: address, "aria-label": `The link for ${title}`, onfocus: (event) => event.target.select() });
  const copy = button("Copy", async () => {
    text.focus();
    // A page that is not served over HTTPS has no clipboard, but can copy what is selected.
    const copied = await navigator.clipboard?.writeText(address).then(() => true, () => false) || document.execCommand("copy");
    copy.textContent = copied ? "Copied" : "Press Ctrl+C";
  }, { "aria-label": `Copy the link for ${title}` });
  return html("li", { class: "row" }, [
    html("a", { href: url, target: "_blank", rel: "noopener", class: "driver" }, [title]), text, copy,
    "share" in navigator && button("Send", () => navigator.share({ title, url: address }).catch(() => {}), { "aria-label": `Send the link for ${title}` }),
  ]);
}

/** @param {Day} day */
export const hasExpired = ({ links_expire_at }) => links_expire_at !== undefined && Date.parse(links_expire_at) <= Date.now();

/**
 * @param {Day} day one that is stored
 * @param {string} path the day's
 * @param {Alerts} alerts
 * @param {() => unknown} handOut
 */
export function forDrivers(day, path, alerts, handOut) {
  const { date = "undated", links = [], print_link, links_expire_at = "" } = day;
  const sheets = Object.entries({ xlsx: "Excel", csv: "CSV" }).map(([format, label]) =>
    button(label, () => alerts.attempt("It was not downloaded", () => download(`${path}/sheets?format=${format}`, `routes ${date}.${format}`)), { id: `day-${format}` }));
  if (hasExpired(day) || !print_link) {
    return banner(`The drivers' links and sheets expired${links_expire_at && ` on ${moment(links_expire_at)}`}.`, [...sheets, button("Hand it out again", handOut, { id: "hand-out", class: "primary" })]);
  }
  const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  return card("For the drivers", [
    row([html("a", { id: "print-sheets", class: "button primary", href: print_link, target: "_blank", rel: "noopener" }, ["Print the drivers' sheets"]), ...sheets,
      button("Print this overview", () => print())]),
    html("ul", { class: "links" }, links.map(linkLine)),
    muted(`Each link shows one van's route on a phone, to anyone who has it, until ${moment(links_expire_at)}.`),
    local && muted("These links work only on this computer. For phones, open Priori by an address that they can reach."),
  ], { id: "handout", class: "card screen", tabindex: -1 });
}

/**
 * @param {Day} day a preview
 * @param {boolean} again this date has been handed out before
 * @param {() => unknown} handOut
 */
export function notHandedOut({ unserved, violations }, again, handOut) {
  const troubles = [unserved.length && `${plural(unserved.length, "order")} unserved`, violations.length && plural(violations.length, "broken rule")].filter(Boolean);
  const note = again ? "Links that you have sent for this date still show the earlier routes, so send the new ones." : "This keeps the day, and gives you each driver's sheet and phone link.";
  return banner(note, [button(troubles.length ? `Hand out with ${troubles.join(" and ")}` : "Hand out to the drivers", handOut, { id: "hand-out", class: "primary wraps" })]);
}
