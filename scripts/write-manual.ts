import { writeFileSync } from 'node:fs';
import { generatedFiles } from './manual';

for (const [path, text] of await generatedFiles()) writeFileSync(path, text);
