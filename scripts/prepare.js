// npm runs this on installing from git. For a global install it leaves out the development dependencies, which the build needs.
import { execSync } from 'node:child_process';

try {
  import.meta.resolve('esbuild');
} catch {
  execSync('npm ci --global=false --include=dev --ignore-scripts --no-audit --no-fund --prefix .', {
    stdio: 'inherit',
  });
}
await import('./build.js');
