import type { Diagnostic } from '../base/diagnostic';
import type { Doubt } from '../c/runtime/doubts';
import type { Step } from '../machines/configuration';

export interface StepDoubt {
  readonly doubt: Doubt;
  /** It arose in the lexer, while the lookahead was read. */
  readonly isLexical: boolean;
}

export function doubtsAt({ before, lookahead, doubts = [] }: Step): StepDoubt[] {
  const lexical = before.lookahead ? [] : (lookahead?.doubts ?? []);
  return [
    ...lexical.map((doubt) => ({ doubt, isLexical: true })),
    ...doubts.map((doubt) => ({ doubt, isLexical: false })),
  ];
}

export function doubtPlace({ source, offset }: Doubt): string {
  return source.name.replace(/.*[/\\]/, '') + (offset < 0 ? '' : `:${source.position(offset).line}`);
}

export function doubtSentence({ what, options, chosen }: Doubt): string {
  return options.length > 0 ? `${what} cannot be known, and is taken as ${options[chosen]}` : what;
}

export function doubtDiagnostic(doubt: Doubt): Diagnostic {
  const start = Math.max(0, doubt.offset);
  return {
    severity: 'note',
    code: 'assumed',
    message: doubtSentence(doubt),
    source: doubt.source,
    span: { start, end: start },
    notes: [],
  };
}
