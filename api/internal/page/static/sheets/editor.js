// The changes that can be made to a workspace's draft. Each is stored, and can be undone.

import { call, json, query, Refusal, refusal } from "../base/api.js";
import { describe } from "../messages/say.js";
import { session } from "../state/session.js";
import { blankDraft, Draft, draftPart, restartDraft } from "./draft.js";
import { forgetDates, settingsOfPlan, takeAnswer } from "./settings.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Fault} from "../base/types.js" */
/** @import {Way} from "../messages/ways.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {DraftValue, Sheet} from "./draft.js" */
/** @import {Settings} from "./settings.js" */

/**
 * Asks the service what a file holds. It holds nothing if it cannot be opened.
 * @param {File} file
 * @returns {Promise<string[]>}
 */
async function identify(file) {
  try {
    /** @type {{contents: {kind: string}[]}} */
    const { contents } = await json(`/v1/contents?${query({ filename: file.name })}`, { method: "POST", body: file });
    const kinds = [...new Set(contents.map(({ kind }) => kind))];
    return kinds.toSorted((a, b) => Number(b === "customers") - Number(a === "customers"));
  } catch (error) {
    if (error instanceof Refusal && [400, 422].includes(error.status)) return [];
    throw error;
  }
}

/**
 * Stores a copy of a file, which stays readable when the one on the disk is saved again.
 * @param {File} file
 */
export const keepCopy = (file) => file.arrayBuffer().then((contents) => session.keepFile(new File([contents], file.name)), () => {
  throw refusal(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
});

/**
 * Stores files, and finds out what each holds.
 * @param {File[]} files
 * @returns {Promise<Sheet[]>}
 */
export const sheetsOf = (files) => Promise.all(files.map(async (file) => ({ file: await keepCopy(file), kinds: await identify(file) })));

/** @param {Sheet[]} sheets */
export const fileNames = (sheets) => sheets.map(({ file }) => file.name).join(", ");

export class DraftEditor {
  /** @param {Work} [work] the saved plan to update. Without one, the draft is of a new plan. */
  constructor(work) {
    this.work = work;
    this.scope = work?.scope ?? "new";
    this.part = draftPart(this.scope);
  }

  get draft() {
    const { work } = this;
    return new Draft(this.part.value, work?.saved && { ...work.saved, depot: work.depot, settings: settingsOfPlan(work.depot, work.contents.settings.sheets) });
  }

  /**
   * @param {string} label
   * @param {(settings: Settings, value: DraftValue) => void} update
   * @param {string} [group]
   */
  change(label, update, group) {
    this.part.change(label, (value) => Object.assign(value, this.draft.with(update).value), { group });
  }

  /**
   * Adds sheets. Each takes the place of one with its name, and that one's corrections hold for it too.
   * @param {Sheet[]} added
   * @param {boolean} [afresh] nothing of the draft stays
   */
  add(added, afresh = false) {
    // An example's history and vans must not carry over to the planner's own customers.
    const isReplaced = afresh || (this.part.value.example && added.some(({ kinds }) => kinds.includes("customers")));
    const { value } = (isReplaced ? new Draft(blankDraft()) : this.draft).with((settings, next) => {
      /** @param {Sheet} sheet */
      const namesake = ({ file }) => next.sheets.find((other) => other.file.name === file.name);
      // The service cannot tell what a sheet with strange headers is, and the planner may have said so.
      const sheets = added.map((sheet) => ({ ...sheet, kinds: sheet.kinds.length ? sheet.kinds : namesake(sheet)?.kinds ?? [] }));
      const replaced = added.map(namesake);
      next.sheets = [...next.sheets.filter((sheet) => !replaced.includes(sheet)), ...sheets];
      const unknown = sheets.find(({ kinds }) => !kinds.length);
      if (unknown && !next.sheets.some(({ kinds }) => kinds.includes("customers"))) unknown.kinds = ["customers"];
      if (sheets.some(({ kinds }) => kinds.includes("history"))) forgetDates(settings);
    });
    restartDraft(this.scope, `${isReplaced ? "Started again with" : "Added"} ${fileNames(added)}`, value);
  }

  /** @param {Sheet} sheet */
  remove({ file }) {
    this.change(`Removed ${file.name}`, (_, value) => { value.sheets = value.sheets.filter((sheet) => sheet.file.id !== file.id); });
  }

  /**
   * @param {Way} way
   * @param {Fault} fault
   * @param {Depot} depot
   * @param {string} [kind] of the sheet that the fault is in
   */
  answer(way, fault, depot, kind = "customers") {
    // How it was read before the answer is no longer so.
    const question = describe({ ...fault, line: undefined }, depot).replace(/\? .*/s, "?");
    this.change(`Answered “${way.label}”`, (settings) => takeAnswer(settings, { code: fault.code ?? "", question, way, kind }));
  }

  /**
   * Starts again from some of the made-up files.
   * @param {Record<string, string>} paths by kind
   * @param {Partial<DraftValue>} values
   */
  async loadExample(paths, values) {
    const sheets = await Promise.all(Object.entries(paths).map(async ([kind, path]) => {
      const contents = await (await call(`/examples/${path}`)).blob();
      return { file: session.keepFile(new File([contents], path.replace(/.*\//, ""))), kinds: [kind] };
    }));
    restartDraft(this.scope, "Started again with an example", { ...values, sheets, example: true });
  }
}
