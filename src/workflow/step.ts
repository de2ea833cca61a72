// The runner's side of an action: inputs in; log, outputs and summary out. With the two entries, all that knows `@actions/*`.
import * as core from "@actions/core";
import { useProxyFromEnvironment } from "../net/proxy.ts";
import { systemClock } from "../runtime/clock.ts";
import { messageOf } from "../runtime/errors.ts";
import { type Log, outputFilter } from "../runtime/log.ts";
import { createRuntime, type Runtime } from "../net/runtime.ts";
import { stopSignal } from "../runtime/signals.ts";
import {
  readSettings,
  secretsIn,
  type SettingsOf,
  type SettingSource,
  type SettingTable,
} from "../settings/setting.ts";

const INPUTS: SettingSource = { read: (name) => core.getInput(name), spell: (name) => `"${name}"` };

export class Step<Table extends SettingTable> implements Log {
  /** Hides the secrets, and defuses workflow commands. */
  readonly filter: (text: string) => string;
  readonly #table: Table;

  constructor(table: Table) {
    this.#table = table;
    this.filter = outputFilter(secretsIn(table, INPUTS));
  }

  /** Throws `UsageError` with every mistake. */
  settings(crossCheck?: (settings: Partial<SettingsOf<Table>>) => readonly string[]): SettingsOf<Table> {
    return readSettings(this.#table, INPUTS, crossCheck);
  }

  runtime(): Runtime {
    useProxyFromEnvironment();
    return createRuntime(systemClock, this, stopSignal());
  }

  info(message: string): void {
    core.info(this.filter(message));
  }

  warn(message: string): void {
    core.warning(this.filter(message));
  }

  progress(): void {
    // A workflow's log keeps every line, so progress would only be noise there.
  }

  /** Fails the step, without ending it. */
  fail(message: string): void {
    core.setFailed(this.filter(message));
  }

  setOutputs(outputs: Readonly<Record<string, string | number>>): void {
    for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value);
  }

  async writeSummary(html: string): Promise<void> {
    if (!process.env.GITHUB_STEP_SUMMARY) return;
    try {
      await core.summary.addRaw(html, true).write();
    } catch (error) {
      this.warn(`The job summary could not be written: ${messageOf(error)}`);
    }
  }
}
