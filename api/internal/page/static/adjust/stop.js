// The card of the chosen stop. It does all that dragging does, for keys and for fingers.

import { html } from "../base/dom.js";
import { button, checkbox, field, row, select } from "../base/widgets.js";
import { facts, number, percent } from "../base/words.js";
import { freeNumber, placesOf } from "../routes/tours.js";

/** @import {Customer} from "../base/types.js" */
/** @import {Edits} from "./edits.js" */

/**
 * @param {Customer} customer
 * @param {Edits} edits
 * @param {(edit: () => Promise<unknown>) => void} run
 * @param {() => void} close
 */
export function stopCard(customer, edits, run, close) {
  const { work, work: { depot, tours, contents } } = edits;
  const { id, locations, demand } = customer;
  const place = placesOf(tours).get(id);
  const hours = depot.openHours(place?.stop ?? { customer: id, location: locations[0] });
  const unused = freeNumber([...tours, ...work.basis.contents.tours].map(({ name }) => name));
  /** @type {[string, string][]} */
  const others = tours.filter((tour) => tour !== place?.tour).map(({ name }) => [name, work.titleOf(name)]);
  // Arrow keys pass through a closed list's choices, so choosing one must not move the stop yet.
  const route = select([...others, [unused, "A new route"]], "", () => {}, { id: "to-route", class: "grow", "aria-label": "The route to move it to" });
  return html("section", { id: "stop-card", class: "stop-card stack tight", "aria-label": "The chosen stop" }, [
    row([html("h3", { id: "stop-title", class: "grow", tabindex: -1 }, [depot.label(id)]), button("×", close, { id: "close-stop", class: "quiet", "aria-label": "Close" })]),
    html("small", { class: "muted" }, [facts([
      depot.label(id) !== id && `no. ${id}`,
      place ? `${work.titleOf(place.tour.name)}, stop ${place.index + 1}` : "On no route",
      `orders on ${percent(depot.chance(customer))} of days`,
      demand && `amount ${number(demand, 2)}`,
      hours && `open ${hours}`,
    ])]),
    row([route, button("Move there", () => run(() => edits.move(id, route.value)), { id: "move" })]),
    place && row([
      button("↑ Earlier", () => run(() => edits.shift(id, -1)), { id: "earlier" }),
      button("↓ Later", () => run(() => edits.shift(id, 1)), { id: "later" }),
      checkbox("Pinned", contents.pins.includes(id), (pinned) => run(() => edits.pin([id], pinned, depot.label(id))), { id: "pin" }),
    ]),
    place && locations.length > 1 && field("Served at", select(locations.map((location) => [location, depot.placeLabel(location)]), place.stop.location,
      (location) => run(() => edits.serveAt({ customer: id, location })), { id: "served-at" })),
  ]);
}
