import { configurationOf, nextStep, type Session } from '../../debugger/session';
import { outcomeReason, stepReason } from '../../explain/steps';
import { RESYNC_TOKENS } from '../../machines/lr';
import { outcomePiece, stepLine } from '../phrases';
import { atMost, box, inside, wrap } from '../text/layout';
import { line, piece, type Line, type Size } from '../text/line';
import { doubtPlace, doubtSentence, doubtsAt } from '../../explain/doubts';

function resyncGauge(resync: number): Line | undefined {
  if (resync === 0) return undefined;
  return line(
    piece('●'.repeat(RESYNC_TOKENS - resync) + '○'.repeat(resync) + ` resync: ${resync} to go`, 'warning'),
  );
}

/** The next step with its reason, or at the end the outcome with its reason. */
export function actionRows(session: Session, width: number): Line[] {
  const { setup, timeline, position } = session;
  const configuration = configurationOf(session);
  const [step, previous] = [nextStep(session), timeline.step(position - 1)];
  const headline = step
    ? stepLine(setup.table, step)
    : line(configuration.outcome && outcomePiece(configuration.outcome));
  const reason = step
    ? stepReason(setup, step, previous)
    : outcomeReason(setup, configuration, previous, timeline.step(position - 2));
  const doubts = (step ? doubtsAt(step) : [])
    .slice(0, 3)
    .flatMap(({ doubt }) =>
      wrap(
        line(
          piece(`? ${doubtPlace(doubt)}: ${doubtSentence(doubt)}.`, 'warning'),
          doubt.options.length > 0 && ' f forks.',
        ),
        width,
      ),
    );
  return [headline, ...doubts, ...reason.split('\n').flatMap((paragraph) => wrap(paragraph, width))];
}

export function actionPane(session: Session, size: Size): Line[] {
  const rows = atMost(actionRows(session, inside(size).width), inside(size));
  return box('Action', rows, size, resyncGauge(configurationOf(session).resync));
}
