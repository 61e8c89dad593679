// The form that starts a job.

import { call, faultsOf, form, json } from "./api.js";
import { find, html, part, showLines } from "./dom.js";
import { describe } from "./words.js";

/** @import {Fault} from "./types.js" */

const newJob = find("new-job", HTMLFormElement);
const fileInput = find("file", HTMLInputElement);
const historyInput = find("history", HTMLInputElement);
const fields = /** @type {HTMLInputElement[]} */ ([...newJob.querySelectorAll("[name]")]);

/** @type {Record<string, {file: string, history?: string, options: Record<string, string>}>} */
const examples = {
  shops: { file: "shops.json", options: {} },
  town: { file: "customers.csv", history: "orders.csv", options: { vehicles: "4", capacity: "48", time_limit: "15s" } },
};

/** @param {boolean} forHistory */
function query(forHistory) {
  const given = fields.filter((field) => field.value.trim() && (forHistory ? field.name !== "time_limit" : !("history" in field.dataset)));
  return new URLSearchParams(given.map((field) => [field.name, field.value.trim()]));
}

/**
 * Puts each fault under the field that caused it, or else under the file.
 * @param {Fault[]} faults
 */
function showFaults(faults) {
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

/**
 * @param {File} file
 * @param {File | undefined} history
 */
async function submit(file, history) {
  const options = query(false);
  /** @type {BodyInit} */
  let body = file;
  /** @type {string[]} */
  let notes = [];
  if (history) {
    const merged = await json(`/v1/probabilities?${query(true)}`, form({ instance: file, history }));
    [body, notes] = [JSON.stringify(merged.instance), merged.warnings];
    options.delete("roads");
  }
  options.set("name", file.name);
  location.hash = (await json(`/v1/jobs?${options}`, { method: "POST", body })).id;
  showLines("file-notes", notes);
}

/** @param {SubmitEvent} event */
newJob.onsubmit = async (event) => {
  event.preventDefault();
  const file = fileInput.files?.[0];
  const button = find("solve", HTMLButtonElement);
  showFaults(file ? [] : [{ message: "Choose a file or an example first." }]);
  showLines("file-notes", []);
  if (!file || button.disabled) return;
  button.disabled = true;
  await submit(file, historyInput.files?.[0]).catch((error) => showFaults(faultsOf(error)));
  button.disabled = false;
};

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
