// The open job: it follows the job's events, and acts on its buttons.

import { call, faultsOf, form, json, watch } from "./api.js";
import { drawChart } from "./chart.js";
import { find, html, part, showLines } from "./dom.js";
import { RouteMap } from "./map.js";
import { showFigures, showRoutes } from "./summary.js";
import { describe, describeReading, percent, plural, Units, verdict } from "./words.js";

/** @import {Day, Instance, Job, Plan} from "./types.js" */

const map = new RouteMap();
let following = new AbortController();

/** @param {() => Promise<unknown>} action */
async function reporting(action) {
  const { signal } = following;
  showLines("job-errors", []);
  try {
    await action();
  } catch (error) {
    if (!signal.aborted) showLines("job-errors", faultsOf(error).map(describe));
  }
}

class JobView {
  /** @type {Job | undefined} */
  job;

  /**
   * @param {string} path
   * @param {Instance} instance
   */
  constructor(path, instance) {
    this.path = path;
    this.instance = instance;
    this.units = new Units(instance.locations[0].lat !== undefined);
    part("cancel").onclick = () => reporting(() => call(`${path}/cancel`, { method: "POST" }));
    part("sample").onclick = () => reporting(() => this.sampleDay());
    part("everyone").onclick = () => {
      this.showDay(undefined);
      part("sample").focus();
    };
    part("current").onchange = () => reporting(() => this.compare());
    for (const button of part("downloads").querySelectorAll("button")) {
      button.onclick = () => reporting(() => this.download(button.dataset.format ?? "json"));
    }
    part("saving").textContent = find("current", HTMLInputElement).value = "";
    part("routes").replaceChildren();
  }

  /** @param {Job} job */
  show(job) {
    const before = this.job;
    this.job = job;
    const [word, kind] = verdict(job);
    part("job").hidden = false;
    part("job-name").textContent = job.name || "Unnamed";
    part("job-status").textContent = word;
    part("job-status").className = `status ${kind}`;
    part("cancel").hidden = job.finished_at !== null;
    part("downloads").hidden = find("sample", HTMLButtonElement).disabled = !job.plan;
    const notes = [job.error, job.reason, ...(job.violations ?? []).slice(1).map((v) => v.message), ...job.warnings];
    showLines("warnings", notes.flatMap((note) => note ?? []));
    showLines("readings", (job.readings ?? []).map(describeReading));
    part("job-read").hidden = !job.readings;
    showFigures(job, this.units);
    drawChart(job, this.units);
    if (!before) {
      map.load(this.instance, this.units);
      part("job-name").focus();
    }
    const replanned = !before || before.expected_distance !== job.expected_distance;
    if (replanned) this.showDay(undefined);
    if (replanned || job.finished_at) showRoutes(job, this.units);
  }

  /** @param {Day | undefined} day */
  showDay(day) {
    const present = day?.routes.reduce((count, route) => count + route.stops.length, 0);
    part("day-note").textContent = day
      ? [`${present} of ${this.instance.customers.length} present: ${this.units.distance(day.distance)}.`, ...day.warnings].join(" ")
      : "Draw who orders, and see the routes with the others skipped.";
    part("everyone").hidden = !day;
    map.draw(this.job?.plan ?? null, day);
  }

  async sampleDay() {
    const present = this.instance.customers.filter((c) => Math.random() < c.probability).map((c) => c.id);
    this.showDay(await json(`${this.path}/day`, { method: "POST", body: JSON.stringify({ present }), signal: following.signal }));
  }

  async compare() {
    const plan = find("current", HTMLInputElement).files?.[0];
    const ours = this.job?.expected_distance;
    if (!plan || typeof ours !== "number") return;
    /** @type {{plan: Plan, violations: {message: string}[]}} */
    const priced = await json("/v1/evaluations", form({ instance: new Blob([JSON.stringify(this.instance)]), plan }));
    const theirs = priced.plan.expected_distance;
    const change = Math.abs(1 - ours / theirs) || 0;
    const broken = priced.violations.length ? ` They break ${plural(priced.violations.length, "rule")}, such as ${priced.violations[0].message}.` : "";
    part("saving").textContent =
      `They drive ${this.units.distance(theirs)} on an average day. This plan drives ${percent(change)} ${ours <= theirs ? "less" : "more"}.${broken}`;
  }

  /** @param {string} format */
  async download(format) {
    const address = URL.createObjectURL(await (await call(`${this.path}/plan?format=${format}`)).blob());
    html("a", { href: address, download: `plan.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  }
}

/**
 * Shows the job with an id, or the welcome for "".
 * @param {string} id
 * @param {() => void} ended
 */
export function openJob(id, ended) {
  following.abort();
  following = new AbortController();
  const { signal } = following;
  part("job").hidden = true;
  part("welcome").hidden = id !== "";
  return reporting(async () => {
    if (!id) return;
    const view = new JobView(`/v1/jobs/${id}`, await json(`/v1/jobs/${id}/instance`, { signal }));
    for await (const job of watch(id, signal)) view.show(job);
    ended();
  });
}
