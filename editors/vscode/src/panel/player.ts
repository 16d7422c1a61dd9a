// Keeps the run that one plays with, and has the server judge it after each change.

import type { Place, Server } from "../server";
import type { Evaluation, PanelData, Trace } from "./data";
import { html } from "./markup";
import { playground } from "./playground";
import { type Change, changed, type Load, word } from "./run";

export class Player {
  /** Always a run together with its own verdict. */
  markup = "";
  private subject: { place: Place; data: PanelData } | undefined;
  private run: Trace | undefined;
  /** A run that the user has made is kept while they edit the formula. An example is not. */
  private isUsers = false;
  private requests = 0;

  constructor(
    private readonly server: Server,
    private readonly onChange: () => void,
  ) {}

  async turnTo(place: Place, data: PanelData): Promise<void> {
    const last = this.subject?.place;
    this.isUsers &&= last?.document === place.document && this.isSameProperty(place, data);
    this.subject = { place, data };
    const example = data.counterexample ?? data.property?.violating ?? data.property?.satisfying;
    if (!this.isUsers) this.run = example ?? { steps: 1, loopStart: 0, signals: [] };
    if (data.property) await this.judge();
  }

  async change(change: Load | Change): Promise<void> {
    if (!this.subject || !this.run) return;
    const { counterexample, property } = this.subject.data;
    const examples = { counterexample, satisfying: property?.satisfying, violating: property?.violating };
    this.run = change.kind === "load" ? (examples[change.example] ?? this.run) : changed(this.run, change);
    this.isUsers = true;
    await this.judge();
    this.onChange();
  }

  private isSameProperty(place: Place, data: PanelData): boolean {
    const last = this.subject;
    return last?.place.position.line === place.position.line || last?.data.formula === data.formula;
  }

  private async judge(): Promise<void> {
    const [request, subject, run] = [++this.requests, this.subject, this.run];
    if (!subject || !run) return;
    try {
      const ask = (trace: Trace): Promise<Evaluation> =>
        this.server.ask("evaluate", subject.place, { run: word(trace) });
      let evaluation = await ask(run);
      // The run has a row for each atom of the formula as it is now, and for no other.
      const signals = evaluation.atoms.map(({ formula, values }) => ({
        name: formula,
        values: values.slice(0, run.steps),
      }));
      if (evaluation.notes.length > 0) evaluation = await ask({ ...run, signals });
      if (request !== this.requests) return;
      this.run = { ...run, signals };
      this.markup = playground(this.run, evaluation).text;
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      if (request === this.requests) this.markup = html`<p class="note">The run was not judged: ${cause}</p>`.text;
    }
  }
}
