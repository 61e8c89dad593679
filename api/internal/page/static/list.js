// The list of jobs.

import { faultsOf, json } from "./api.js";
import { html, part } from "./dom.js";
import { verdict } from "./words.js";

/** @import {Job} from "./types.js" */

const pageSize = 15;
let wanted = pageSize;
let shown = "";

/** @param {Job} job */
function entry(job) {
  const [word, kind] = verdict(job);
  const href = `#${job.id}`;
  return html("li", {}, [html("a", location.hash === href ? { href, "aria-current": "true" } : { href }, [
    html("strong", {}, [job.name || "Unnamed"]),
    html("span", { class: `status ${kind}` }, [word]),
    html("small", {}, [new Date(job.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })]),
  ])]);
}

export async function refreshList() {
  try {
    /** @type {{jobs: Job[], next_cursor: string | null}} */
    const page = await json(`/v1/jobs?limit=${wanted}`);
    part("jobs-note").textContent = page.jobs.length ? "" : "None yet.";
    part("older").hidden = !page.next_cursor || page.jobs.length < wanted;
    const now = JSON.stringify([location.hash, page.jobs.map((job) => [job.id, verdict(job)])]);
    if (now === shown) return;
    shown = now;
    const list = part("jobs");
    const focused = list.querySelector("a:focus")?.getAttribute("href");
    list.replaceChildren(...page.jobs.map(entry));
    [...list.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus();
  } catch (error) {
    part("jobs-note").textContent = faultsOf(error)[0].message;
  }
}

part("older").onclick = () => {
  wanted += pageSize;
  refreshList();
};
