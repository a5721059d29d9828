import { range } from '../../base/collections';
import { Refusal } from '../../base/diagnostic';
import type { Loaded } from '../../debugger/loading';
import { checkJson, statesJson, tableJson } from '../../export/json';
import { stateNamed } from '../../tables/merges';
import { conflictsAreExpected } from '../../tables/review';
import { checkReport } from '../../views/reports/check';
import { statesReport, tableReport } from '../../views/reports/table';
import { answer, printDiagnostics, widthFor, withProgress } from '../output';
import { loadRequested, type Request, type Status } from '../request';
import { labOf } from '../../debugger/lab';
import { causesOf } from '../../explain/conflicts/causes';
import { conflictsJson } from '../../export/conflicts';
import { conflictsReport } from '../../views/reports/conflicts';
import { lexerFor, lexerSource } from '../../debugger/feed';
import { reviewLexer } from '../../lexer/scanner/review';
import { readSource } from '../files';

/** Every command says where the file was read by a guess; the warnings are left to `check`. */
export function printGuesses({ diagnostics }: Loaded): void {
  printDiagnostics(
    diagnostics.filter(({ code }) => code === 'reading'),
    (note) => note,
  );
}

export async function check(request: Request): Promise<Status> {
  const alone = loadRequested(request);
  const { grammar, diagnostics } = alone;
  const lexer =
    request.lexer === 'none'
      ? undefined
      : lexerSource(grammar, { lexer: request.lexer === undefined ? undefined : readSource(request.lexer) });
  const loaded = {
    ...alone,
    diagnostics: [...diagnostics, ...(lexer ? reviewLexer(lexerFor(grammar, lexer)) : [])],
  };
  printDiagnostics(loaded.diagnostics, (diagnostic) => diagnostic);
  await answer(
    request.format,
    () => checkReport(loaded),
    () => checkJson(loaded),
  );
  return conflictsAreExpected(loaded.diagnostics) ? 0 : 1;
}

export async function table(request: Request): Promise<Status> {
  const loaded = loadRequested(request);
  printGuesses(loaded);
  await answer(
    request.format,
    () => tableReport(loaded.table),
    () => tableJson(loaded.table),
  );
  return 0;
}

export async function states(request: Request): Promise<Status> {
  const loaded = loadRequested(request);
  const { table } = loaded;
  const one = request.state === undefined ? undefined : stateNamed(table, request.state);
  if (request.state !== undefined && one === undefined)
    throw new Refusal(`there is no state ${request.state}; the table has ${table.size}`);
  const shown = one === undefined ? range(table.size) : [one];
  printGuesses(loaded);
  await answer(
    request.format,
    () => statesReport(table, shown),
    () => statesJson(table, shown),
  );
  return 0;
}

export async function conflicts(request: Request): Promise<Status> {
  const loaded = loadRequested(request);
  const lab = labOf(loaded.table);
  printDiagnostics(
    loaded.diagnostics.filter(({ code }) =>
      ['reading', 'silent-merge', 'unexpected-conflicts'].includes(code),
    ),
    (each) => each,
  );
  withProgress(lab.examineAll(request.effort));
  for (const cause of causesOf(loaded.table)) withProgress(lab.tryFixes(cause));
  await answer(
    request.format,
    () => conflictsReport(lab, Math.min(120, widthFor(process.stdout))),
    () => conflictsJson(lab),
  );
  return conflictsAreExpected(loaded.diagnostics) ? 0 : 1;
}
