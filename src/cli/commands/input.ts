import { required } from '../../base/collections';
import { errorDiagnostic, parseError, unknownWordDiagnostic } from '../../explain/errors';
import { tokensJson, traceJson } from '../../export/json';
import { UNDEFINED } from '../../grammar/grammar';
import { startOf, tokensFrom } from '../../lexer/edits';
import type { Token } from '../../lexer/token';
import { tokensReport } from '../../views/reports/tokens';
import { traceReport } from '../../views/reports/trace';
import { answer, complain, printDiagnostics, widthFor } from '../output';
import type { Request, Status } from '../request';
import { printGuesses } from './grammar';
import type { Doubt } from '../../c/runtime/doubts';
import type { Session } from '../../debugger/session';
import { doubtDiagnostic, doubtPlace } from '../../explain/doubts';
import { line } from '../../views/text/line';
import { openRequested } from '../session';

async function open(request: Request): Promise<Session> {
  const { session, remarks } = await openRequested(request);
  complain(remarks.map((remark) => line(`lrstep: note: ${remark}`)));
  return session;
}

export async function trace(request: Request): Promise<Status> {
  const session = await open(request);
  const { setup, timeline } = session;
  printGuesses(session.loaded);
  await answer(
    request.format,
    () => traceReport(session, widthFor(process.stdout)),
    () => traceJson(session),
  );
  const { outcome, reports } = timeline.configuration(timeline.length ?? 0);
  const steps: number[] = [];
  for (let report = reports; report; report = report.earlier) steps.push(report.step);
  printDiagnostics(steps.reverse(), (index) =>
    errorDiagnostic(setup, parseError(setup, required(timeline.step(index), 'step'))),
  );
  return outcome === 'accepted' ? 0 : 1;
}

export async function tokens(request: Request): Promise<Status> {
  const {
    loaded,
    setup: { input },
  } = await open(request);
  await answer(
    request.format,
    () => tokensReport(loaded.grammar, input),
    () => tokensJson(loaded.grammar, input),
  );
  const unknown: Token[] = [];
  const doubts = new Map<string, Doubt>();
  for (const token of tokensFrom(startOf(input))) {
    if (token.symbol === UNDEFINED) unknown.push(token);
    for (const doubt of token.doubts ?? []) doubts.set(doubtPlace(doubt), doubt);
  }
  printDiagnostics([...doubts.values()], doubtDiagnostic);
  printDiagnostics(unknown, (token) => unknownWordDiagnostic(loaded.grammar, input.source, token));
  return unknown.length > 0 ? 1 : 0;
}
