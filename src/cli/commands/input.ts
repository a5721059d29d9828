import { required } from '../../base/collections';
import { errorDiagnostic, parseError, unknownWordDiagnostic } from '../../explain/errors';
import { tokensJson, traceJson } from '../../export/json';
import { UNDEFINED } from '../../grammar/grammar';
import { tokensFrom } from '../../lexer/edits';
import type { Token } from '../../lexer/token';
import { tokensReport } from '../../views/reports/tokens';
import { traceReport } from '../../views/reports/trace';
import { answer, printDiagnostics, widthFor } from '../output';
import { requestedSession, type Request, type Status } from '../request';
import { printGuesses } from './grammar';

export async function trace(request: Request): Promise<Status> {
  const session = await requestedSession(request);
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
  } = await requestedSession(request);
  await answer(
    request.format,
    () => tokensReport(loaded.grammar, input),
    () => tokensJson(loaded.grammar, input),
  );
  const unknown: Token[] = [];
  for (const token of tokensFrom({ cursor: input.start, slot: 0 }))
    if (token.symbol === UNDEFINED) unknown.push(token);
  printDiagnostics(unknown, (token) => unknownWordDiagnostic(loaded.grammar, input.source, token));
  return unknown.length > 0 ? 1 : 0;
}
