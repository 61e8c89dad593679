// The form that starts a job.

import { call, faultsOf, form, json, Refusal } from "./api.js";
import { find, html, part, showLines } from "./dom.js";
import { describe, describeReading } from "./words.js";

/** @import {Fault, Reading} from "./types.js" */

const newJob = find("new-job", HTMLFormElement);
const fileInput = find("file", HTMLInputElement);
const historyInput = find("history", HTMLInputElement);
const fields = /** @type {HTMLInputElement[]} */ ([...newJob.querySelectorAll("[name]")]);

/** @type {Record<string, {file: string, history?: string, options: Record<string, string>}>} */
const examples = {
  shops: { file: "shops.json", options: {} },
  town: { file: "customers.csv", history: "orders.csv", options: { vehicles: "4", capacity: "48", time_limit: "15s" } },
};

function query() {
  const given = fields.filter((field) => field.value.trim());
  return new URLSearchParams(given.map((field) => [field.name, field.value.trim()]));
}

/**
 * Puts each fault under the field that caused it, or else under the file.
 * @param {Fault[]} faults
 * @param {Reading[]} [readings]
 */
function showFaults(faults, readings = []) {
  showLines("file-readings", readings.map(describeReading));
  part("as-read").hidden = faults.length === 0 || !faults.every((fault) => fault.question);
  for (const note of newJob.querySelectorAll(".field-error")) note.remove();
  for (const field of fields) field.removeAttribute("aria-invalid");
  const rest = faults.filter((fault) => {
    const field = fields.find(({ name }) => name === fault.parameter);
    field?.setAttribute("aria-invalid", "true");
    field?.after(html("span", { class: "field-error", role: "alert" }, [fault.message]));
    field?.closest("details")?.setAttribute("open", "");
    return !field;
  });
  showLines("file-errors", rest.map(describe));
}

/** @param {boolean} strict whether a doubt about a file stops the job, so that the user can answer it */
async function submit(strict) {
  const [instance, history] = [fileInput.files?.[0], historyInput.files?.[0]];
  const button = find("solve", HTMLButtonElement);
  showFaults(instance ? [] : [{ message: "Choose a file or an example first." }]);
  if (!instance || button.disabled) return;
  const options = query();
  options.set("name", instance.name);
  options.set("strict", String(strict));
  button.disabled = true;
  try {
    location.hash = (await json(`/v1/jobs?${options}`, form(history ? { instance, history } : { instance }))).id;
  } catch (error) {
    showFaults(faultsOf(error), error instanceof Refusal ? error.readings : []);
  }
  button.disabled = false;
}

/** @param {SubmitEvent} event */
newJob.onsubmit = (event) => {
  event.preventDefault();
  return submit(true);
};
part("as-read").onclick = () => submit(false);

/**
 * @param {HTMLInputElement} input
 * @param {File | undefined} file
 */
function choose(input, file) {
  const chosen = new DataTransfer();
  if (file) chosen.items.add(file);
  input.files = chosen.files;
  nameFiles();
}

function nameFiles() {
  const names = [fileInput, historyInput].flatMap((input) => input.files?.[0]?.name ?? []);
  part("file-name").textContent = fileInput.files?.length ? names.join(" with ") : "Drop a file here, or choose one";
}

/** @param {string | undefined} name */
const example = async (name) => (name ? new File([await (await call(`/examples/${name}`)).blob()], name) : undefined);

let exampleChosen = false;

/** An example's history and options must not carry over to the user's own file. */
function leaveExample() {
  if (exampleChosen) {
    for (const field of fields) field.value = "";
    choose(historyInput, undefined);
  }
  exampleChosen = false;
}

for (const button of /** @type {NodeListOf<HTMLElement>} */ (newJob.querySelectorAll("[data-example]"))) {
  button.onclick = async () => {
    const { file, history, options } = examples[button.dataset.example ?? ""];
    try {
      choose(fileInput, await example(file));
      choose(historyInput, await example(history));
    } catch (error) {
      return showFaults(faultsOf(error));
    }
    for (const field of fields) field.value = options[field.name] ?? "";
    exampleChosen = true;
    newJob.requestSubmit();
  };
}

historyInput.onchange = nameFiles;
fileInput.onchange = () => {
  leaveExample();
  nameFiles();
};
document.ondragover = (event) => {
  event.preventDefault();
  part("drop").classList.add("over");
};
document.ondragleave = () => part("drop").classList.remove("over");
document.ondrop = (event) => {
  part("drop").classList.remove("over");
  // A file dropped on another file field is that field's.
  if (event.target instanceof HTMLInputElement && event.target.type === "file") return;
  event.preventDefault();
  leaveExample();
  choose(fileInput, event.dataTransfer?.files[0]);
};
