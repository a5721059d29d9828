#!/usr/bin/env node
import { Refusal } from '../base/diagnostic';
import { line, piece } from '../views/text/line';
import { runCommandLine } from './arguments';
import { complain, printDiagnostics } from './output';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 2));

try {
  process.exitCode = await runCommandLine(process.argv.slice(2));
} catch (error) {
  if (error instanceof Refusal) {
    printDiagnostics(error.diagnostics, (diagnostic) => diagnostic);
    complain([line('lrstep: ', piece('error: ', 'error'), error.message)]);
  } else {
    console.error('lrstep: a fault in lrstep itself stopped it:', error);
  }
  process.stderr.write('', () => process.exit(2));
}
